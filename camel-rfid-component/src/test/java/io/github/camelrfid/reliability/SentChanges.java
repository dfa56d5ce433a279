package io.github.camelrfid.reliability;

import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.SimulatedReader;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Tells a test which changes have reached a simulated reader. */
final class SentChanges {
    private static final int ADD_ACCESSSPEC = 40;
    private static final int ENABLE_ACCESSSPEC = 42;

    /**
     * The end of a write of two words: the user bank, the address, the count and the data. The rest of a spec is left out,
     * because its ids can look like a test's value.
     */
    private static final Pattern USER_WRITE = Pattern.compile("C0\\p{XDigit}{4}0002(\\p{XDigit}{8})");

    private SentChanges() {}

    /**
     * Passes the data of each change to the listener, just before the reader executes it. An LLRP AccessSpec counts when
     * it is enabled, because it cannot change a tag before that.
     */
    static void listen(SimulatedReader reader, Consumer<String> listener) {
        AtomicReference<String> lastAccessSpec = new AtomicReference<>("");
        reader.onRequest(request -> {
            if (!(reader instanceof LlrpReader)) {
                if (request.change()) {
                    listener.accept(request.data());
                }
            } else if (request.code() == ADD_ACCESSSPEC) {
                lastAccessSpec.set(request.change() ? request.data() : "");
            } else if (request.code() == ENABLE_ACCESSSPEC
                    && lastAccessSpec.get().startsWith(request.data(), 8)) {
                // The spec's id follows the four bytes of its parameter header.
                USER_WRITE.matcher(lastAccessSpec.get()).results().forEach(write -> listener.accept(write.group(1)));
            }
        });
    }
}

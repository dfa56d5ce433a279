package io.github.camelrfid.reliability;

import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.SimulatedReader;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Tells a test which commands that modify a tag or reader have reached a simulated reader. */
final class WriteCommandObserver {
    private static final int ADD_ACCESSSPEC = 40;
    private static final int ENABLE_ACCESSSPEC = 42;

    /**
     * Matches the end of an LLRP command that writes two words to the user bank: the bank, the address, the word count
     * and the data. Only the data is captured, because the ids elsewhere in the message can look like a value that the
     * test wrote.
     */
    private static final Pattern USER_WRITE = Pattern.compile("C0\\p{XDigit}{4}0002(\\p{XDigit}{8})");

    private WriteCommandObserver() {}

    /**
     * Passes the data of each modifying command to the listener, just before the reader executes the command. On LLRP,
     * a tag write is first added as an AccessSpec and then enabled. It is reported only when it is enabled, because it
     * cannot change a tag before that.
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
                // The request enables the AccessSpec that was added last. (The request's data is an AccessSpec id. In
                // the added spec, the id follows a header of eight hex digits.)
                USER_WRITE.matcher(lastAccessSpec.get()).results().forEach(write -> listener.accept(write.group(1)));
            }
        });
    }
}

package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A request that is ready to run, because it has passed all validation that is possible without the reader.
 *
 * @param <D> the driver type
 */
public sealed interface PreparedOperation<D> {
    /** Returns the harm level of this request, which can depend on its arguments. */
    Harm harm();

    /** A request that talks to the reader while the link lock is held. */
    record Remote<D>(Harm harm, ReaderTask<D> task) implements PreparedOperation<D> {}

    /** A request that is answered without the reader, even while the reader is offline. */
    record Local<D>(Supplier<Map<String, Object>> result) implements PreparedOperation<D> {
        @Override
        public Harm harm() {
            return Harm.NONE;
        }
    }
}

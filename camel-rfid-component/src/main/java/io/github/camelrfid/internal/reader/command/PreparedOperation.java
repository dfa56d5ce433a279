package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A request that has passed all checks that need no reader.
 *
 * @param <D> the driver
 */
public sealed interface PreparedOperation<D> {
    /** What this very request can do. */
    Harm harm();

    /** It runs in the reader's turn. */
    record Remote<D>(Harm harm, ReaderTask<D> task) implements PreparedOperation<D> {}

    /** It is answered without the reader, even while that is away. */
    record Local<D>(Supplier<Map<String, Object>> result) implements PreparedOperation<D> {
        @Override
        public Harm harm() {
            return Harm.NONE;
        }
    }
}

package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.operation.Harm;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A request that has passed all checks that need no reader.
 *
 * @param <D> the driver
 */
public sealed interface Plan<D> {
    /** What this very request can do. */
    Harm harm();

    /** It runs in the reader's turn. */
    record Talk<D>(Harm harm, Dialogue<D> dialogue) implements Plan<D> {}

    /** It is answered without the reader, even while that is away. */
    record Answer<D>(Supplier<Map<String, Object>> result) implements Plan<D> {
        @Override
        public Harm harm() {
            return Harm.NONE;
        }
    }
}

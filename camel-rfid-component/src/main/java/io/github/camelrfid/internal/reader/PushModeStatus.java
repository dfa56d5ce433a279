package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The result of asking a reader whether it pushes reads, that is, sends them without being polled.
 *
 * @param fault why the reader does not push and how to fix that, or null if it pushes
 * @param holdOff the longest time that the reader waits before it pushes the same tag again
 * @param paused true if the reader has stopped reading until further notice, for example because an operation paused
 *     it. A lack of reads then does not mean that the tags have left
 */
public record PushModeStatus(@Nullable RefusedException fault, Duration holdOff, boolean paused) {
    /** Creates the status of a reader that no operation has paused. */
    public PushModeStatus(@Nullable RefusedException fault, Duration holdOff) {
        this(fault, holdOff, false);
    }
}

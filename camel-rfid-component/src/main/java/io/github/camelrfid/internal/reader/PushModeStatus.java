package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The result of asking a reader whether it sends reads by itself.
 *
 * @param fault why the reader does not push and how to fix that, or null if it pushes
 * @param holdOff the longest time that the reader waits before it pushes the same tag again
 * @param paused whether an operation has stopped the reading indefinitely, so that silence does not show a tag's absence
 */
public record PushModeStatus(@Nullable RefusedException fault, Duration holdOff, boolean paused) {
    /** Creates the status of a reader that no operation has paused. */
    public PushModeStatus(@Nullable RefusedException fault, Duration holdOff) {
        this(fault, holdOff, false);
    }
}

package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Whether a reader sends reads by itself.
 *
 * @param fault why it does not, and the fix; null if it does
 * @param holdOff how long it keeps quiet about a tag that it has pushed, at most
 * @param paused whether an operation has stopped its reading until further notice, so that its silence proves nothing
 */
public record PushMode(@Nullable RefusedException fault, Duration holdOff, boolean paused) {
    /** The mode of a reader that no operation has paused. */
    public PushMode(@Nullable RefusedException fault, Duration holdOff) {
        this(fault, holdOff, false);
    }
}

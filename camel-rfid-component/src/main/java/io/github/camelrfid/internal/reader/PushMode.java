package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Whether a reader sends reads by itself.
 *
 * @param fault why it does not, and the fix; null if it does
 * @param holdOff how long it keeps quiet about a tag that it has pushed, at most
 */
public record PushMode(@Nullable RefusedException fault, Duration holdOff) {}

package io.github.camelrfid.internal.session;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a reader is doing.
 *
 * @param lastError why it is down, or last was
 */
public record LinkStatus(
        State state, Instant since, @Nullable String lastError) {

    /** Its text is what health checks show. */
    public enum State {
        /** Nothing has been heard yet, and nothing has failed. */
        CONNECTING,
        /** A good frame has come; an open socket alone proves nothing. */
        UP,
        /** The link is lost, or the reader failed a probe. */
        DOWN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}

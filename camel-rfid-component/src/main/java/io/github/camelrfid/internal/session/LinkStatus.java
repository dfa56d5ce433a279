package io.github.camelrfid.internal.session;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Whether a reader is online, as health checks and link events report it.
 *
 * @param lastError the reason for the current or the last outage
 */
public record LinkStatus(
        State state, Instant since, @Nullable String lastError) {

    /** The state of the connection to a reader. Health checks show the constant's name in lower case. */
    public enum State {
        /** No frame has arrived yet, and nothing has failed. */
        CONNECTING,
        /** A valid frame has arrived. An open socket is not enough, because a serial gateway accepts connections without a reader. */
        UP,
        /** The link is lost, or the reader did not answer a test request. */
        DOWN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}

package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;

/**
 * The validated options {@code timeout}, {@code linkTimeout} and {@code heartbeat} of an endpoint.
 *
 * @param heartbeat zero if no heartbeats are sent
 */
public record Timeouts(Duration timeout, Duration linkTimeout, Duration heartbeat) {
    private static final Duration LONGEST = Duration.ofDays(1);

    public Timeouts {
        require("timeout", timeout, Duration.ofMillis(1));
        require("linkTimeout", linkTimeout, Duration.ofMillis(1));
        require("heartbeat", heartbeat, Duration.ZERO);
    }

    private static void require(String option, Duration value, Duration least) {
        if (value.compareTo(least) < 0 || value.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(
                    option + " must be from " + TextUtils.format(least) + " to 24h, not " + TextUtils.format(value));
        }
    }
}

package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs when a reader goes offline and comes back. When the link flaps, it logs a summary once a minute instead of each outage.
 * The link session's monitor guards this class.
 */
final class OutageLogger {
    private static final Logger LOG = LoggerFactory.getLogger(OutageLogger.class);

    /**
     * How many outages in a row are logged one by one. After that, the link counts as unstable ("flapping"), and only
     * summaries are logged. The count is reset when the link stays up, or stays down, for {@link #STABLE_NANOS}.
     */
    private static final int MAX_LOGGED_OUTAGES = 3;

    private static final long STABLE_NANOS = TimeUnit.SECONDS.toNanos(15);
    private static final long SUMMARY_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final String reader;
    private boolean offline;
    private String reason = "";
    private long changedAt;
    private long summarizedAt;
    private int outagesInARow;
    private int unloggedOutages;

    OutageLogger(String reader) {
        this.reader = reader;
    }

    void onOffline(String cause, long nowNanos) {
        offline = true;
        reason = cause;
        changedAt = nowNanos;
        outagesInARow = Math.min(outagesInARow, MAX_LOGGED_OUTAGES + 1) + 1;
        if (!isFlapping()) {
            LOG.warn("The {} is unavailable: {}. Retrying", reader, reason);
        } else if (outagesInARow == MAX_LOGGED_OUTAGES + 1) {
            summarizedAt = nowNanos;
            LOG.warn(
                    "The link to {} is flapping: {}. Further outages are summarised once a minute. Check the network, and"
                            + " that no other client takes the connection over",
                    reader,
                    reason);
        } else {
            unloggedOutages++;
        }
    }

    /** Notes another failure during the outage. */
    void onStillOffline(String cause) {
        reason = cause;
    }

    void onOnline(long nowNanos) {
        if (!offline) {
            LOG.info("The {} answers", reader);
        } else if (!isFlapping()) {
            LOG.info(
                    "The {} is back after {}",
                    reader,
                    TextUtils.format(Duration.ofMillis((nowNanos - changedAt) / 1_000_000)));
        }
        offline = false;
        changedAt = nowNanos;
    }

    void onTick(long nowNanos) {
        if (outagesInARow > 0 && nowNanos - changedAt >= STABLE_NANOS) {
            if (isFlapping()) {
                LOG.warn(
                        "The link to {} has stopped flapping after {} more outages. The reader is {}",
                        reader,
                        unloggedOutages,
                        offline ? "unavailable: " + reason : "online");
            }
            outagesInARow = 0;
            unloggedOutages = 0;
        } else if (unloggedOutages > 0 && nowNanos - summarizedAt >= SUMMARY_NANOS) {
            LOG.warn(
                    "The link to {} is still flapping: {} more outages. The last: {}", reader, unloggedOutages, reason);
            summarizedAt = nowNanos;
            unloggedOutages = 0;
        }
    }

    private boolean isFlapping() {
        return outagesInARow > MAX_LOGGED_OUTAGES;
    }
}

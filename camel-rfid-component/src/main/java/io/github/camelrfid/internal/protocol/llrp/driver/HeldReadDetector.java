package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the reads that a reader made before the current connection and kept for the host. Such a read has an earlier time
 * than the reader's first message. Both times come from the reader's clock, so that clock need not be right. The link session's
 * monitor guards this class.
 */
final class HeldReadDetector {
    private @Nullable ReaderTime connectedAt;
    private boolean oldSpecsDeleted;
    private boolean ended;

    void onConnected(@Nullable ReaderTime time) {
        connectedAt = time;
    }

    /**
     * Records that the ROSpec of the previous connection is deleted.
     *
     * @param holdsReports whether the reader was asked to hold reports. It may then send them even after its reply
     */
    void onOldSpecsDeleted(boolean holdsReports) {
        oldSpecsDeleted = true;
        ended |= !holdsReports;
    }

    /** If the reader's clock was set back after the connect, new reads must not look older than the connection. */
    void onInventoryStarted(@Nullable ReaderTime time) {
        if (oldSpecsDeleted && isBeforeConnect(time).orElse(false)) {
            connectedAt = time;
        }
    }

    /** Returns whether the decoder's current entry was held. Reports arrive in order, so none is held after a new read. */
    boolean isHeld(TagReportDecoder entry) {
        if (ended) {
            return false;
        }
        boolean held = isBeforeConnect(entry.time().orElse(null)).orElse(!oldSpecsDeleted);
        ended = oldSpecsDeleted && !held;
        return held;
    }

    /** Returns empty if the two times cannot be compared. */
    private Optional<Boolean> isBeforeConnect(@Nullable ReaderTime time) {
        return time == null || connectedAt == null || time.utc() != connectedAt.utc()
                ? Optional.empty()
                : Optional.of(time.micros() < connectedAt.micros());
    }
}

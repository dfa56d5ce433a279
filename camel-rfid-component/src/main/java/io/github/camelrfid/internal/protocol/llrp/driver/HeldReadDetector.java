package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the reads that a reader made before the current connection and kept for the host. Every read that arrives before
 * the previous connection's ROSpec is deleted counts as held. A later read is held if its time is earlier than the time of the
 * reader's first message. Both times come from the reader's clock, so that clock need not be right. The link session's monitor
 * guards this class.
 */
final class HeldReadDetector {
    private @Nullable ReaderTime connectedAt;
    private boolean oldSpecsDeleted;
    private boolean newReadsBegan;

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
        newReadsBegan |= !holdsReports;
    }

    /** If the reader's clock was set back after the connect, new reads must not look older than the connection. */
    void onInventoryStarted(@Nullable ReaderTime time) {
        if (oldSpecsDeleted && isBeforeConnect(time)) {
            connectedAt = time;
        }
    }

    /** Returns whether the decoder's current entry was held. Reports arrive in order, so none is held after a new read. */
    boolean isHeld(TagReportDecoder entry) {
        if (!newReadsBegan && oldSpecsDeleted) {
            newReadsBegan = !isBeforeConnect(entry.time().orElse(null));
        }
        return !newReadsBegan;
    }

    /** Returns false if the two times cannot be compared. */
    private boolean isBeforeConnect(@Nullable ReaderTime time) {
        return time != null
                && connectedAt != null
                && time.utc() == connectedAt.utc()
                && time.micros() < connectedAt.micros();
    }
}

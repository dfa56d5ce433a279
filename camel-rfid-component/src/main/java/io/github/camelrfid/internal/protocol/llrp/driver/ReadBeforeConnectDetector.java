package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Recognises "held" reads, which a reader made before the current connection and buffered until the host was back.
 *
 * <p>Every read counts as held until the driver has deleted the previous connection's inventory (ROSpec). After that, a
 * read is held if its timestamp is earlier than that of the reader's first message on this connection. Both timestamps
 * come from the reader's clock, so that clock need not be right. The link session's monitor guards this class.
 */
final class ReadBeforeConnectDetector {
    private @Nullable ReaderTime connectedAt;
    private boolean oldSpecsDeleted;
    private boolean newReadsBegan;

    void onConnected(@Nullable ReaderTime time) {
        connectedAt = time;
    }

    /**
     * Records that the driver has deleted the inventory (ROSpec) of the previous connection.
     *
     * @param holdsReports whether the reader was asked to buffer its reads during an outage. If so, buffered reads may
     *     still arrive after the reader has confirmed the deletion
     */
    void onOldSpecsDeleted(boolean holdsReports) {
        oldSpecsDeleted = true;
        newReadsBegan |= !holdsReports;
    }

    /**
     * Handles a reader whose clock was set back after the connection opened. The sign of this is an inventory that
     * seems to start before the connection did. The inventory's start time then replaces the recorded connection time,
     * so that new reads are not mistaken for reads from before the connection.
     */
    void onInventoryStarted(@Nullable ReaderTime time) {
        if (oldSpecsDeleted && isBeforeConnect(time)) {
            connectedAt = time;
        }
    }

    /**
     * Returns whether the reader made this read before the current connection opened. Reads arrive in order, so once
     * one read is from the current connection, all later reads are too.
     */
    boolean isHeld(TagReportDecoder entry) {
        if (!newReadsBegan && oldSpecsDeleted) {
            newReadsBegan = !isBeforeConnect(entry.time().orElse(null));
        }
        return !newReadsBegan;
    }

    /**
     * Returns whether this time on the reader's clock is earlier than the start of the current connection. Returns
     * false if the two times cannot be compared: one is unknown, or one is in UTC and the other is the reader's uptime.
     */
    private boolean isBeforeConnect(@Nullable ReaderTime time) {
        return time != null
                && connectedAt != null
                && time.utc() == connectedAt.utc()
                && time.micros() < connectedAt.micros();
    }
}

package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Recognises "held" reads: reads that an LLRP reader made and buffered before the current connection opened.
 *
 * <p>Every read counts as held until the driver has deleted the previous connection's inventory (ROSpec). After that, a
 * read is held if it is older than the reader's first message on this connection. This compares two timestamps from the
 * reader, so it works even if the reader's clock is wrong.
 *
 * <p>This class's state is guarded by synchronizing on the link session.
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
     * @param holdsReports whether the reader was asked to buffer its reads during an outage. If false, every read from
     *     now on is new. If true, old reads from the buffer may still arrive
     */
    void onOldSpecsDeleted(boolean holdsReports) {
        oldSpecsDeleted = true;
        newReadsBegan |= !holdsReports;
    }

    /**
     * Corrects the recorded connection time if the reader's clock has been set back. In that case, a new inventory
     * appears to have started before the connection opened, and its reads would be mistaken for old reads. The
     * inventory's start time is therefore used as the connection time from then on.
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

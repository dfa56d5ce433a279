package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFraming;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Lets the current driver run against an rrhf recording that was made with camel-rfid 0.1.0.
 *
 * <p>A reader can refuse the full inventory command (1F01) when no ISO 15693 tag is in its field. The current driver
 * then falls back to an inventory with time slots. Version 0.1.0 did not, so its recordings lack that request. This
 * class inserts the request after each refusal, with a reply that reports no tag.
 */
final class RrhfRecordingUpgrader {
    private static final int FULL_INVENTORY = 0x1F01;
    private static final int ONE_SLOT_INVENTORY = 0x1001;
    private static final int SIXTEEN_SLOT_INVENTORY = 0x1002;
    private static final int ONE_SLOT_FLAG = 0x20;

    private static final int CODE_AT = 1;
    private static final int FLAGS_AT = 3;

    private RrhfRecordingUpgrader() {}

    /**
     * Inserts the fallback, an inventory with time slots that finds no tag, after each full inventory (1F01) that the
     * reader refused. Once a full inventory has succeeded, the driver no longer sends the fallback, so nothing is
     * inserted after that point.
     */
    static void addFallbackInventories(List<RecordedLine> lines) {
        boolean isOldRecording = false;
        for (int at = 0; at < lines.size(); at++) {
            RecordedLine request = lines.get(at);
            if (!isFullInventory(request)) {
                continue;
            }
            int next = at + 1;
            while (next < lines.size() && !lines.get(next).fromHost()) {
                next++;
            }
            byte[] reply = Bytes.join(lines.subList(at + 1, next).stream()
                    .map(line -> line.bytes())
                    .toList());
            if (reply.length == 0) {
                continue;
            }
            if (!Arrays.equals(reply, RrhfFraming.failure(FULL_INVENTORY))) {
                return;
            }
            int code = (request.bytes()[FLAGS_AT] & ONE_SLOT_FLAG) == 0 ? SIXTEEN_SLOT_INVENTORY : ONE_SLOT_INVENTORY;
            byte[] fallback = request.bytes().clone();
            Bytes.put(fallback, CODE_AT, Bytes.u16(code));
            fallback = RrhfFraming.withChecksum(fallback);
            if (!isOldRecording && next < lines.size() && lines.get(next).matches(fallback, 0)) {
                return;
            }
            isOldRecording = true;
            lines.addAll(
                    next, List.of(added(request, true, fallback), added(request, false, RrhfFraming.failure(code))));
        }
    }

    private static boolean isFullInventory(RecordedLine line) {
        return line.fromHost()
                && line.bytes().length > FLAGS_AT + 2
                && Bytes.u16(line.bytes(), CODE_AT) == FULL_INVENTORY;
    }

    private static RecordedLine added(RecordedLine after, boolean fromHost, byte[] bytes) {
        return new RecordedLine(RecordedLine.ADDED, after.time(), fromHost, bytes, new BitSet());
    }
}

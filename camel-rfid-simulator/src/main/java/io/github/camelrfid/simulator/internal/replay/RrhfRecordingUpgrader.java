package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFraming;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Extends an rrhf recording of version 0.1.0 with requests that only the current driver sends. The reader refuses the
 * full inventory command (1F01) if no ISO 15693 tag is in the field. The current driver then tries the ordinary ISO
 * 15693 inventory with time slots, which 0.1.0 did not send. This class therefore inserts such an inventory, with no
 * tag found, after each refusal.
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
     * Inserts a fallback inventory after each refused full inventory (1F01). Stops at the first successful full
     * inventory, because the driver no longer uses the fallback after that.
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

package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.ScanningFramer;

/** Finds plain length-prefixed replies. They have no checksum, so only the shape that each command's reply must have tells. */
final class SohBareFramer extends ScanningFramer {
    private static final int DATA_START = 4;

    @Override
    protected int measure(byte[] bytes, int from, int to) {
        if (to - from < 3) {
            return TOO_SHORT_TO_TELL;
        }
        int length = (bytes[from] & 0xFF) | (bytes[from + 1] & 0xFF) << 8;
        int code = bytes[from + 2] & 0xFF;
        if (length == 1) {
            // The echo of a probe, which shows that the line echoes.
            return code == SohWire.READ_VERSION || code == SohWire.READ_PRODUCT_CODE ? 3 : NO_FRAME;
        }
        if (length == 0 || length - 2 > Math.max(1, mostData(code))) {
            return NO_FRAME;
        }
        if (to - from < DATA_START) {
            return TOO_SHORT_TO_TELL;
        }
        int status = bytes[from + 3] & 0xFF;
        boolean plausible = status == SohWire.OK
                ? length - 2 <= mostData(code)
                : length <= 3 && (status == SohWire.NAK || (status <= 3 && mostData(code) >= 0));
        return plausible ? 2 + length : NO_FRAME;
    }

    /** Less than none for a command that the reader does not know. */
    private static int mostData(int code) {
        return switch (code) {
            case SohWire.INVENTORY, SohWire.READ_DATABASE -> 0xFFFF;
            case SohWire.READ_TAG, SohWire.READ_SECTION, SohWire.REFLECTED_POWER -> 512;
            case SohWire.READ_VERSION, SohWire.READ_PRODUCT_CODE -> 64;
            case SohWire.COUNT_DATABASE -> 4;
            case SohWire.CLEAR_DATABASE,
                    SohWire.WRITE_TAG,
                    SohWire.KILL_TAG,
                    SohWire.WRITE_EPC,
                    SohWire.RESTART,
                    SohWire.RESET_SECTION,
                    SohWire.UPDATE_FIRMWARE,
                    SohWire.SET_RADIO,
                    SohWire.WRITE_SECTION -> 0;
            default -> -1;
        };
    }

    @Override
    protected boolean intact(byte[] bytes, int from, int to) {
        int code = bytes[from + 2] & 0xFF;
        boolean records = (code == SohWire.INVENTORY || code == SohWire.READ_DATABASE) && bytes[from + 3] == SohWire.OK;
        return !records || SohRecord.tile(bytes, from + DATA_START, to);
    }

    @Override
    protected Frame parse(byte[] raw) {
        return SohWire.frameOf(SohWire.PUBLIC, raw, raw);
    }
}

package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.ScanningFramer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds a reader's frames, and passes over the host's own, which an RS-485 adapter may echo. */
final class MmFramer extends ScanningFramer {
    /** The sum is only eight bits, so the status must be a known one too. */
    @Override
    protected int measure(byte[] bytes, int from, int to) {
        int start = bytes[from] & 0xFF;
        if (start != MmWire.FROM_READER && start != MmWire.FROM_HOST) {
            return NO_FRAME;
        }
        if (to - from < MmWire.HEADER_BYTES) {
            return TOO_SHORT_TO_TELL;
        }
        int kind = bytes[from + 4] & 0xFF;
        boolean known = start == MmWire.FROM_HOST
                ? kind == MmWire.ACT || kind == MmWire.SET || kind == MmWire.GET
                : kind <= MmWire.TAG
                        || kind == MmWire.PUSHED_BY_OLDER_READER
                        || (kind == MmWire.PUSHED && bytes[from + 3] == MmWire.INVENTORY);
        return known ? MmWire.HEADER_BYTES + (bytes[from + 5] & 0xFF) + 1 : NO_FRAME;
    }

    @Override
    protected boolean intact(byte[] bytes, int from, int to) {
        return MmWire.sum(bytes, from, to) == 0;
    }

    @Override
    protected @Nullable Frame parse(byte[] raw) {
        if (raw[0] == MmWire.FROM_HOST) {
            return null;
        }
        int address = (raw[1] & 0xFF) | (raw[2] & 0xFF) << 8;
        byte[] data = Arrays.copyOfRange(raw, MmWire.HEADER_BYTES, raw.length - 1);
        return new Frame(address, raw[3] & 0xFF, raw[4] & 0xFF, data, raw);
    }
}

package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ScanningFrameDecoder;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Splits the byte stream of an mm reader into frames. It skips the host's own frames, which an RS-485 adapter may echo.
 */
final class MmFrameDecoder extends ScanningFrameDecoder {
    private static final int CODE = 3;
    private static final int STATUS = 4;
    private static final int LENGTH = 5;
    private static final int PC = MmCodec.HEADER_BYTES + 1;
    private static final int EPC = MmCodec.HEADER_BYTES + MmTagDecoder.EPC_START;
    private static final int STRONGEST_RSSI_DBM = -5;
    private static final int WEAKEST_RSSI_DBM = -110;
    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final VarHandle EIGHT_BYTES =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /**
     * The device addresses seen on this link. The index of an address is its two bytes read as a big-endian number,
     * although the protocol sends the low byte first. For example, address 1 arrives as 01 00 and has the index 0x0100.
     */
    private final BitSet addresses = new BitSet();

    private final BitSet lowAddressBytes = new BitSet();
    private int lastAddress = -1;

    MmFrameDecoder() {
        super(MmCodec.HEADER_BYTES, 1);
    }

    /**
     * Returns the length of the frame that starts at {@code from}. Bytes with an unknown status are not accepted as a
     * frame, because noise matches the 8-bit checksum too often.
     */
    @Override
    protected int measure(byte[] bytes, int from, int to) {
        int start = bytes[from] & 0xFF;
        if (start != MmCodec.FROM_READER && start != MmCodec.FROM_HOST) {
            return NO_FRAME;
        }
        if (to - from < MmCodec.HEADER_BYTES) {
            return TOO_SHORT_TO_TELL;
        }
        return hasKnownStatus(bytes, from) ? MmCodec.HEADER_BYTES + (bytes[from + LENGTH] & 0xFF) + 1 : NO_FRAME;
    }

    private static boolean hasKnownStatus(byte[] bytes, int from) {
        int kind = bytes[from + STATUS] & 0xFF;
        return bytes[from] == MmCodec.FROM_HOST
                ? kind == MmCodec.ACT || kind == MmCodec.SET || kind == MmCodec.GET
                : kind <= MmCodec.TAG
                        || kind == MmCodec.PUSHED_BY_OLDER_READER
                        || (kind == MmCodec.PUSHED && bytes[from + CODE] == MmCodec.INVENTORY);
    }

    @Override
    protected int findInnerStart(byte[] bytes, int candidate, int from, int to) {
        int at = findStartByte(bytes, from, to);
        while (at < to && !startsFrame(bytes, candidate, at, to)) {
            at = findStartByte(bytes, at + 1, to);
        }
        return at;
    }

    /**
     * Returns the index of the next start byte, or {@code to}. This runs for every frame, so it tests eight bytes at a
     * time.
     */
    private static int findStartByte(byte[] bytes, int from, int to) {
        int at = from;
        for (; at < to && at <= bytes.length - Long.BYTES; at += Long.BYTES) {
            long block = (long) EIGHT_BYTES.get(bytes, at);
            long matches = markEqual(block, MmCodec.FROM_READER) | markEqual(block, MmCodec.FROM_HOST);
            int offset = Long.numberOfTrailingZeros(matches) / Byte.SIZE;
            if (offset < Math.min(Long.BYTES, to - at)) {
                return at + offset;
            }
        }
        while (at < to && bytes[at] != (byte) MmCodec.FROM_READER && bytes[at] != MmCodec.FROM_HOST) {
            at++;
        }
        return Math.min(at, to);
    }

    /**
     * Searches the eight bytes of {@code block} for {@code value}, all at once. Returns 0 if no byte matches. Otherwise
     * the number of trailing zeros in the result, divided by 8, is the index of the first matching byte, counted from
     * the least significant byte.
     */
    private static long markEqual(long block, int value) {
        long difference = block ^ (ONES * value);
        return (difference - ONES) & ~difference & (ONES << 7);
    }

    private boolean startsFrame(byte[] bytes, int candidate, int at, int to) {
        return (to - at <= CODE || isKnownCommand(bytes[at + CODE] & 0xFF))
                && (to - at <= STATUS || hasKnownStatus(bytes, at))
                && (hasKnownAddress(bytes, candidate, at, to) || isPlainTagHeader(bytes, at, to));
    }

    /** Returns whether the code is in one of the ranges that contain the documented commands. */
    private static boolean isKnownCommand(int code) {
        return switch (code >> 4) {
            case 0x2, 0x5 -> true;
            case 0x1, 0x3, 0x4, 0x8, 0xD -> (code & 0xF) <= 7;
            case 0xB -> (code & 0xF) >= 0xC;
            default -> false;
        };
    }

    /**
     * Returns whether the start byte at {@code at} is followed by a known device address, which suggests that a frame
     * begins there. An address is known if it was seen earlier on this link, or is that of the enclosing frame. If the
     * input ends within the address, only the available bytes are compared.
     *
     * @param candidate the start of the frame that encloses the position {@code at}
     * @param to the end of the input
     */
    private boolean hasKnownAddress(byte[] bytes, int candidate, int at, int to) {
        if (to - at == 1) {
            return true;
        }
        int lowest = (bytes[at + 1] & 0xFF) << 8 | (to - at == 2 ? 0 : bytes[at + 2] & 0xFF);
        int highest = to - at == 2 ? lowest | 0xFF : lowest;
        int candidateAddress = BigEndian.word(bytes, candidate + 1);
        return (candidateAddress >= lowest && candidateAddress <= highest)
                || (to - at == 2 ? lowAddressBytes.get(lowest >> 8) : addresses.get(lowest));
    }

    /**
     * Returns whether the bytes look like the start of a frame that reports only a tag's EPC, with no data from other
     * memory banks. In such a frame, the EPC is followed by just the RSSI (1 byte), or by the tag's CRC and the RSSI (3
     * bytes). The device address is not checked.
     */
    private static boolean isPlainTagHeader(byte[] bytes, int at, int to) {
        if (to - at < EPC || !isTagFrame(bytes, at)) {
            return false;
        }
        int tail = tailBytes(bytes, at);
        return tail == 1 || tail == 3;
    }

    private static boolean isTagFrame(byte[] bytes, int from) {
        return bytes[from] != MmCodec.FROM_HOST
                && bytes[from + CODE] == MmCodec.INVENTORY
                && (bytes[from + STATUS] == MmCodec.TAG || bytes[from + STATUS] == MmCodec.PUSHED)
                && (bytes[from + LENGTH] & 0xFF) > MmTagDecoder.EPC_START;
    }

    /**
     * Returns the number of data bytes that follow the EPC. The EPC's length is taken from the tag's protocol control
     * (PC) word, so the result is negative if that word declares more bytes than the frame has.
     */
    private static int tailBytes(byte[] bytes, int from) {
        return (bytes[from + LENGTH] & 0xFF)
                - MmTagDecoder.EPC_START
                - Gen2Encoding.epcBytes(BigEndian.word(bytes, from + PC));
    }

    /**
     * Returns whether a frame looks damaged although its checksum is right. Any of these signs is enough:
     *
     * <ul>
     *   <li>Another frame seems to start inside this frame's header, or at its antenna byte.
     *   <li>The frame is too short for the EPC length that the tag's protocol control (PC) word declares.
     *   <li>The RSSI is out of range.
     * </ul>
     *
     * <p>The EPC's content is not examined, so an unusual EPC cannot make a real frame look damaged.
     */
    @Override
    protected boolean isImplausible(byte[] bytes, int from, int to) {
        if (!isTagFrame(bytes, from)) {
            return findInnerStart(bytes, from, from + 1, to) < Math.min(from + MmCodec.HEADER_BYTES, to - STATUS);
        }
        int tail = tailBytes(bytes, from);
        byte rssiDbm = bytes[to - 2];
        return tail < 0
                || findInnerStart(bytes, from, from + 1, to) <= from + MmCodec.HEADER_BYTES
                || (tail % 2 == 1 && (rssiDbm > STRONGEST_RSSI_DBM || rssiDbm < WEAKEST_RSSI_DBM));
    }

    @Override
    protected int verifiedUntil(byte[] bytes, int from, int to) {
        int crcAt = to - 4;
        boolean verified = isTagFrame(bytes, from)
                && tailBytes(bytes, from) == 3
                && BigEndian.word(bytes, crcAt) == Gen2Encoding.crc(bytes, from + PC, crcAt);
        return verified ? crcAt : from;
    }

    @Override
    protected boolean isIntact(byte[] bytes, int from, int to) {
        return MmCodec.sum(bytes, from, to) == 0;
    }

    @Override
    protected @Nullable Frame parse(byte[] raw) {
        int address = (raw[1] & 0xFF) | (raw[2] & 0xFF) << 8;
        if (address != lastAddress) {
            lastAddress = address;
            addresses.set(BigEndian.word(raw, 1));
            lowAddressBytes.set(address & 0xFF);
        }
        if (raw[0] == MmCodec.FROM_HOST) {
            return null;
        }
        byte[] data = Arrays.copyOfRange(raw, MmCodec.HEADER_BYTES, raw.length - 1);
        return new Frame(address, raw[CODE] & 0xFF, raw[STATUS] & 0xFF, data, raw);
    }
}

package io.github.camelrfid.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HexFormat;

/** Builds the frames that the stub readers send. */
public final class ReaderFrames {
    public static final int EPC_BYTES = 12;
    public static final int RSSI_DBM = -55;

    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final int PC = 0x3000;
    private static final int ANTENNA = 1;

    private ReaderFrames() {}

    /** Returns an SGTIN-96 with a fixed product and the given serial number. */
    public static byte[] sgtin(int serial) {
        return ByteBuffer.allocate(EPC_BYTES)
                .putLong(0x3034257BF7194E40L)
                .putInt(serial)
                .array();
    }

    public static byte[] mmPush(byte[] epc) {
        return mm(
                0x20,
                0x05,
                ByteBuffer.allocate(epc.length + 4)
                        .put((byte) ANTENNA)
                        .putShort((short) PC)
                        .put(epc)
                        .put((byte) RSSI_DBM)
                        .array());
    }

    /** Returns {@code reads} pushed {@code mm} frames, which cycle through {@code tags} different tags. */
    public static byte[] mmPushes(int reads, int tags) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (int read = 0; read < reads; read++) {
            frames.writeBytes(mmPush(sgtin(read % tags)));
        }
        return frames.toByteArray();
    }

    /** Returns one LLRP report for each of {@code tags} different tags. */
    public static byte[] llrpReports(int tags, long roSpecId, Instant time) {
        ByteArrayOutputStream reports = new ByteArrayOutputStream();
        for (int serial = 0; serial < tags; serial++) {
            reports.writeBytes(llrpReport(serial, roSpecId, time));
        }
        return reports.toByteArray();
    }

    /** Returns an RO_ACCESS_REPORT with one tag entry. Each value in the entry follows a byte with its parameter type. */
    public static byte[] llrpReport(int serial, long roSpecId, Instant time) {
        int entryBytes = 45;
        ByteBuffer report = ByteBuffer.allocate(10 + entryBytes);
        report.putShort((short) 0x043D).putInt(report.capacity()).putInt(serial);
        report.putShort((short) 240).putShort((short) entryBytes);
        report.put((byte) 0x8D).put(sgtin(serial));
        report.put((byte) 0x89).putInt((int) roSpecId);
        report.put((byte) 0x81).putShort((short) ANTENNA);
        report.put((byte) 0x86).put((byte) RSSI_DBM);
        report.put((byte) 0x87).putShort((short) 1); // The channel.
        report.put((byte) 0x84).putLong(time.toEpochMilli() * 1000 + serial); // The time last seen, in microseconds.
        report.put((byte) 0x88).putShort((short) 1); // The number of times seen.
        report.put((byte) 0x8C).putShort((short) PC);
        return report.array();
    }

    static byte[] mm(int code, int status, byte[] data) {
        byte[] frame = ByteBuffer.allocate(data.length + 7)
                .put((byte) 0xCC)
                .putShort((short) 0xFFFF)
                .put((byte) code)
                .put((byte) status)
                .put((byte) data.length)
                .put(data)
                .array();
        int sum = 0;
        for (byte b : frame) {
            sum += b;
        }
        frame[frame.length - 1] = (byte) -sum;
        return frame;
    }

    /** Returns the reply to a {@code soh} inventory that found {@code tags} different tags. */
    public static byte[] sohInventory(int tags) {
        ByteArrayOutputStream records = new ByteArrayOutputStream();
        for (int serial = 0; serial < tags; serial++) {
            byte[] id = ByteBuffer.allocate(2 + EPC_BYTES)
                    .putShort((short) PC)
                    .put(sgtin(serial))
                    .array();
            records.writeBytes(ByteBuffer.allocate(id.length + 5)
                    .put((byte) (id.length / 2 + 1))
                    .put(id)
                    .putShort(tagCrc(id))
                    .put((byte) ANTENNA)
                    .put((byte) RSSI_DBM)
                    .array());
        }
        return soh(0x18, records.toByteArray());
    }

    static byte[] soh(int code, byte[] data) {
        byte[] message = ByteBuffer.allocate(data.length + 4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) (data.length + 2))
                .put((byte) code)
                .put((byte) 0)
                .put(data)
                .array();
        String checked = "\u0001FF\u0002" + HEX.formatHex(message) + "\u0003";
        int xor = checked.chars().reduce(0, (one, other) -> one ^ other);
        char checksum = (char) (xor == 0x01 || xor == 0x04 || xor == '\r' ? xor + 1 : xor);
        return (checked + checksum + '\r').getBytes(US_ASCII);
    }

    private static short tagCrc(byte[] id) {
        int crc = 0xFFFF;
        for (byte b : id) {
            crc ^= b << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
        }
        return (short) ~crc;
    }
}

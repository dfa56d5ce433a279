package io.github.camelrfid.internal.protocol;

import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.testing.MmFrames;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;

/** Generates realistic reader traffic for a frame format: mostly tags with random ids, and some short replies. */
enum TagTrafficGenerator {
    MM(FramingFixture.MM, 2),
    /** Two readers with their own addresses share the line. */
    MM_BUS(FramingFixture.MM, 2),
    RRHF(FramingFixture.RRHF, 2),
    RRHF_UNCHECKED(FramingFixture.RRHF, 2),
    SOH(FramingFixture.SOH, 0),
    SOH_BARE(FramingFixture.SOH_BARE, 4);

    private final FramingFixture framing;

    /** The number of bytes in a frame that follow its last tag id, such as the checksum. */
    private final int bytesAfterId;

    TagTrafficGenerator(FramingFixture framing, int bytesAfterId) {
        this.framing = framing;
        this.bytesAfterId = bytesAfterId;
    }

    FrameDecoder newDecoder() {
        RrhfProtocol rrhf = new RrhfProtocol();
        return this == RRHF_UNCHECKED
                ? rrhf.codec(new ArgumentSchema(rrhf.profile().options()).parse(Map.of("checkCrc", false)))
                        .newFrameDecoder()
                : framing.newDecoder();
    }

    /**
     * Returns the frame in hex, without the bytes after its last tag id. Tests compare these strings to check that two
     * frames report the same tags.
     */
    String ids(byte[] frame) {
        return Hex.format(frame, 0, Math.max(0, frame.length - bytesAfterId));
    }

    byte[] anyFrame(Random random) {
        return random.nextInt(4) == 0 ? shortReply(random) : tagFrame(random);
    }

    byte[] tagFrame(Random random) {
        String rssi = Hex.ofByte(-40 - random.nextInt(41));
        return switch (this) {
            case MM, MM_BUS -> MmFrames.withChecksum(mmStart(random) + "200510003000" + hex(random, 12) + rssi);
            case RRHF, RRHF_UNCHECKED -> rrhf("0EF007000001E004" + hex(random, 6));
            case SOH -> FramingFixture.wrapped(SOH_BARE.tagFrame(random));
            case SOH_BARE -> Hex.parse("1500180008" + withTagCrc("3000" + hex(random, 12)) + "01" + rssi);
        };
    }

    private byte[] shortReply(Random random) {
        boolean first = random.nextBoolean();
        return switch (this) {
            case MM, MM_BUS -> MmFrames.withChecksum(mmStart(random) + (first ? "2000020001" : "340000"));
            case RRHF, RRHF_UNCHECKED -> rrhf(first ? "051F01FFFF" : "05F0010000");
            case SOH -> FramingFixture.wrapped(SOH_BARE.shortReply(random));
            case SOH_BARE -> Hex.parse(first ? "02001800" : "02001A00");
        };
    }

    private String mmStart(Random random) {
        return this == MM ? "CCFFFF" : random.nextBoolean() ? "CC0100" : "CC0200";
    }

    static byte[] rrhf(String hex) {
        byte[] frame = Arrays.copyOf(Hex.parse(hex), hex.length() / 2 + 2);
        return ByteBuffer.wrap(frame)
                .putShort(frame.length - 2, FramingFixture.crc(frame))
                .array();
    }

    static String withTagCrc(String pcAndEpc) {
        int crc = 0xFFFF;
        for (byte value : Hex.parse(pcAndEpc)) {
            crc ^= (value & 0xFF) << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
            }
        }
        return pcAndEpc + "%04X".formatted(crc ^ 0xFFFF);
    }

    private static String hex(Random random, int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return Hex.format(bytes);
    }
}

package io.github.camelrfid.internal.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.protocol.soh.SohProtocol;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The frame formats under test. Each has a decoder, and a generator of replies that shares no code with the component.
 */
enum FramingFixture {
    SOH(131_081) {
        @Override
        FrameDecoder newDecoder() {
            return new SohProtocol().codec(FieldValues.NONE).newFrameDecoder();
        }

        @Override
        byte[] randomReply(Random random) {
            return wrapped(SOH_BARE.randomReply(random));
        }

        @Override
        boolean hasValidChecksum(byte[] frame) {
            return frame[frame.length - 2] == xor(frame, frame.length - 2);
        }
    },
    SOH_BARE(65_537) {
        @Override
        FrameDecoder newDecoder() {
            return new SohProtocol()
                    .codec(new ArgumentSchema(new SohProtocol().profile().options()).parse(Map.of("framing", "bare")))
                    .newFrameDecoder();
        }

        @Override
        byte[] randomReply(Random random) {
            ByteBuffer message =
                    ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN).putShort((short) 0);
            message.put((byte) 0x18).put((byte) 0);
            for (int tags = random.nextInt(6); tags > 0; tags--) {
                int words = 2 + random.nextInt(32);
                message.put((byte) words).put(randomBytes(random, 2 * words + 2));
            }
            return Arrays.copyOf(
                    message.putShort(0, (short) (message.position() - 2)).array(), message.position());
        }

        @Override
        boolean hasValidChecksum(byte[] frame) {
            return (frame[0] & 0xFF) + (frame[1] & 0xFF) * 256 == frame.length - 2;
        }
    },
    MM(262) {
        @Override
        FrameDecoder newDecoder() {
            return new MmProtocol().codec(FieldValues.NONE).newFrameDecoder();
        }

        @Override
        byte[] randomReply(Random random) {
            byte[] frame = randomBytes(random, 7 + (random.nextInt(10) == 0 ? 255 : random.nextInt(40)));
            frame[0] = (byte) 0xCC;
            frame[3] = 0x20;
            frame[4] = (byte) (random.nextBoolean() ? 2 : 5);
            frame[5] = (byte) (frame.length - 7);
            frame[frame.length - 1] -= (byte) sum(frame);
            return frame;
        }

        @Override
        boolean hasValidChecksum(byte[] frame) {
            return sum(frame) % 256 == 0;
        }
    },
    RRHF(257) {
        @Override
        FrameDecoder newDecoder() {
            return new RrhfProtocol().codec(FieldValues.NONE).newFrameDecoder();
        }

        @Override
        byte[] randomReply(Random random) {
            int length = 5 + (random.nextInt(10) == 0 ? 250 : random.nextInt(60));
            ByteBuffer frame = ByteBuffer.allocate(length + 2)
                    .put((byte) length)
                    .putInt(0x1F01_0000)
                    .put(randomBytes(random, length - 5));
            return frame.putShort(crc(frame.array())).array();
        }

        @Override
        boolean hasValidChecksum(byte[] frame) {
            return ByteBuffer.wrap(frame).getShort(frame.length - 2) == crc(frame);
        }
    };

    /** Bytes that have a special meaning for at least one decoder. */
    private static final String SPECIAL_BYTES = "\0\0\1\2\3\5\r\25\30\37 0FF|\u00CC\u00F0\u00FF";

    final int maxFrameBytes;

    FramingFixture(int longestFrame) {
        this.maxFrameBytes = longestFrame;
    }

    abstract FrameDecoder newDecoder();

    abstract byte[] randomReply(Random random);

    abstract boolean hasValidChecksum(byte[] frame);

    static byte[] randomBytes(Random random, int count) {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++) {
            bytes[i] = (byte)
                    (random.nextBoolean()
                            ? SPECIAL_BYTES.charAt(random.nextInt(SPECIAL_BYTES.length()))
                            : random.nextInt());
        }
        return bytes;
    }

    static byte[] wrapped(byte[] message) {
        byte[] frame = ("\1FF\2" + Hex.format(message) + "\3?\r").getBytes(US_ASCII);
        frame[frame.length - 2] = xor(frame, frame.length - 2);
        return frame;
    }

    private static byte xor(byte[] frame, int count) {
        int xor = IntStream.range(0, count).map(i -> frame[i]).reduce(0, (a, b) -> a ^ b);
        return (byte) (Set.of(1, 4, 13).contains(xor) ? xor + 1 : xor);
    }

    private static int sum(byte[] frame) {
        return IntStream.range(0, frame.length).map(i -> frame[i] & 0xFF).sum();
    }

    static short crc(byte[] frame) {
        short crc = -1;
        for (int bit = 0; bit < 8 * (frame.length - 2); bit++) {
            crc ^= (short) (bit % 8 == 0 ? frame[bit / 8] & 0xFF : 0);
            crc = (short) (crc < 0 ? (crc << 1) ^ 0x1021 : crc << 1);
        }
        return (short) ~crc;
    }
}

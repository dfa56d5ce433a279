package io.github.camelrfid.internal.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.protocol.soh.SohProtocol;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.text.Hex;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks the special cases of each frame format, and decodes the sample frames in the reference table. */
class FrameDecoderEdgeCasesTest {
    private static final String MM_PUSH = "CC FF FF 20 05 10 00 30 00 E2 80 69 15 00 00 50 04 2B 36 11 EE B8 85";
    private static final String SOH_NO_TAG = "01 46 46 02 30 32 30 30 31 38 30 30 03 0B 0D";

    private static RecordingFrameSink decode(FramingFixture framing, String hex) {
        return RecordingFrameSink.feed(framing.newDecoder(), Hex.parse(hex));
    }

    @Test
    void tagDataThatLooksLikeAFrameIsNotEmittedWhileMoreBytesArrive() {
        byte[] inner = Hex.parse(MM_PUSH);
        byte[] outer = ByteBuffer.allocate(inner.length + 7)
                .put(Hex.parse("CC FF FF 21 00"))
                .put((byte) inner.length)
                .put(inner)
                .array();
        outer[outer.length - 1] = (byte) -(0xCC + 0xFF + 0xFF + 0x21 + inner.length);
        FrameDecoder decoder = FramingFixture.MM.newDecoder();

        RecordingFrameSink sink = RecordingFrameSink.feed(decoder, Arrays.copyOf(outer, outer.length - 1));
        assertThat(sink.frames).isEmpty();
        decoder.feed(new byte[] {outer[outer.length - 1]}, sink);

        assertThat(sink.hex()).containsExactly(Hex.format(outer));
    }

    @ParameterizedTest
    @EnumSource(FramingFixture.class)
    void aPauseInsideAFrameDoesNotLoseTheFrame(FramingFixture framing) {
        byte[] frame = framing.randomReply(new Random(7));
        FrameDecoder decoder = framing.newDecoder();
        RecordingFrameSink sink = RecordingFrameSink.feed(decoder, Arrays.copyOf(frame, frame.length - 2));

        decoder.onIdle(sink);
        decoder.feed(Arrays.copyOfRange(frame, frame.length - 2, frame.length), sink);

        assertThat(sink.hex()).containsExactly(Hex.format(frame));
    }

    @Test
    void anEchoedMmRequestIsNeitherFrameNorNoise() {
        RecordingFrameSink sink = decode(FramingFixture.MM, "7C FF FF 20 00 00 66" + MM_PUSH);

        assertThat(sink.frames).hasSize(1);
        assertThat(sink.noiseBytes).isZero();
    }

    @Test
    void theShortNakIsAFrameWithoutACommandCode() {
        assertThat(decode(FramingFixture.SOH, "01 46 46 15 14 0D").frames)
                .singleElement()
                .returns(Frame.NONE, Frame::code)
                .returns(0x15, Frame::status);
    }

    @Test
    void everySohChecksumByteIsAccepted() {
        Set<Byte> checksums = new HashSet<>();
        for (int value = 0; value < 0x10000; value += 7) {
            byte[] frame = FramingFixture.wrapped(new byte[] {4, 0, 0x19, 0, (byte) value, (byte) (value >> 8)});
            checksums.add(frame[frame.length - 2]);
            assertThat(RecordingFrameSink.feed(FramingFixture.SOH.newDecoder(), frame).frames)
                    .hasSize(1);
        }
        assertThat(checksums).contains((byte) 0x00, (byte) 0x02, (byte) 0x03, (byte) 0x0A);
    }

    @ParameterizedTest
    @CsvSource({"02003E00AABB,1", "0200E900AABB,1", "02001900AABB,0", "05001800,0", "0000,0"})
    void aWrongSohLengthIsAcceptedOnlyForTheTwoDocumentedReplies(String message, int frames) {
        assertThat(RecordingFrameSink.feed(FramingFixture.SOH.newDecoder(), FramingFixture.wrapped(Hex.parse(message)))
                        .frames)
                .hasSize(frames);
    }

    @Test
    void theLargestSohFrameIsAcceptedAndALargerFrameIsDiscarded() {
        byte[] largest = ByteBuffer.allocate(2 + 0xFFFF)
                .putShort((short) -1)
                .put((byte) 0x18)
                .array();
        byte[] endless = ("\1FF\2" + "0".repeat(1_000_000)).getBytes(US_ASCII);
        FrameDecoder decoder = FramingFixture.SOH.newDecoder();

        RecordingFrameSink sink = RecordingFrameSink.feed(decoder, FramingFixture.wrapped(largest), endless);
        assertThat(decoder.pendingBytes()).isZero();
        decoder.feed(Hex.parse(SOH_NO_TAG), sink);

        assertThat(sink.frames).extracting(frame -> frame.raw().length).containsExactly(131_081, 15);
        assertThat(sink.noiseBytes).isEqualTo(endless.length);
    }

    @Test
    void anRrhfReplyWithAWrongCrcIsAcceptedOnlyWhenTheCheckIsOff() {
        byte[] reply = Hex.parse("0A 2F 01 00 00 04 E3 58 01 28 00 00");
        FrameDecoder lenient = new RrhfProtocol()
                .codec(new ArgumentSchema(new RrhfProtocol().profile().options()).parse(Map.of("checkCrc", false)))
                .newFrameDecoder();

        assertThat(RecordingFrameSink.feed(FramingFixture.RRHF.newDecoder(), reply).frames)
                .isEmpty();
        assertThat(RecordingFrameSink.feed(lenient, reply).frames).hasSize(1);
    }

    @Test
    void aMifareReadWhoseLengthByteIsOneTooSmallIsDecodedCompletely() {
        FrameDecoder lenient = new RrhfProtocol()
                .codec(new ArgumentSchema(new RrhfProtocol().profile().options()).parse(Map.of("checkCrc", false)))
                .newFrameDecoder();

        RecordingFrameSink sink =
                RecordingFrameSink.feed(lenient, Hex.parse("14 21 02 00 00" + "AB".repeat(16) + "0000"));

        assertThat(sink.frames)
                .singleElement()
                .satisfies(frame -> assertThat(frame.data()).hasSize(16));
    }

    @Test
    void everyFrameOfTheReferenceTableIsDecodedOrEncoded() throws IOException {
        Path table = Path.of(System.getProperty("shared.dir", "../../shared"), "readers", "frames.tsv");
        assumeTrue(Files.exists(table), "the reference table of frames is not beside this checkout");
        List<String[]> rows = Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .toList();

        assertThat(rows).hasSizeGreaterThan(100).allSatisfy(row -> {
            byte[] bytes = Hex.parse(row[2]);
            if (row[1].equals("reader")) {
                RecordingFrameSink sink = RecordingFrameSink.feed(
                        FramingFixture.valueOf(row[0].toUpperCase(Locale.ROOT)).newDecoder(), bytes);
                assertThat(sink.hex()).containsExactly(Hex.format(bytes));
            } else {
                assertThat(reencode(row[0], bytes)).isEqualTo(bytes);
            }
        });
    }

    private static byte[] reencode(String protocol, byte[] sent) {
        if (protocol.equals("mm")) {
            Request request = Request.of(sent[3] & 0xFF, Arrays.copyOfRange(sent, 6, sent.length - 1))
                    .action(sent[4]);
            return new MmProtocol().codec(FieldValues.NONE).encode(0xFFFF, request);
        }
        if (protocol.equals("rrhf")) {
            Request request =
                    Request.of(ByteBuffer.wrap(sent).getChar(1), Arrays.copyOfRange(sent, 3, sent.length - 2));
            return new RrhfProtocol().codec(FieldValues.NONE).encode(0, request);
        }
        byte[] message = Hex.parse(new String(sent, 4, sent.length - 7, US_ASCII));
        Request request = Request.of(message[2] & 0xFF, Arrays.copyOfRange(message, 3, message.length));
        return new SohProtocol().codec(FieldValues.NONE).encode(0xFF, request);
    }
}

package io.github.camelrfid.internal.protocol;

import static io.github.camelrfid.internal.protocol.FrameDecoderPropertiesTest.joined;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.testing.MmFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests byte streams that can be decoded in two ways. In one case, a frame is truncated, and the bytes of the next
 * frame happen to complete it with a valid checksum. With an 8-bit checksum, that happens once in 256 times. In the
 * other case, tag data looks like a frame.
 */
class AmbiguousFrameDecodingTest {
    private static final byte[] TAG = MmFrames.read("E28068940000502458951234", 1, -55);
    private static final byte[] END_OF_ROUND = MmFrames.withChecksum("CCFFFF2000020001");
    private static final byte[] ACKNOWLEDGEMENT = MmFrames.withChecksum("CCFFFF340000");

    /**
     * Asserts that the stream decodes to {@code frames} whether it arrives whole, byte by byte, or split in two at any
     * index.
     */
    private static void assertDecodes(FramingFixture framing, List<byte[]> parts, List<byte[]> frames) {
        byte[] stream = joined(parts);
        List<byte[][]> splits = new ArrayList<>();
        splits.add(IntStream.range(0, stream.length)
                .mapToObj(at -> new byte[] {stream[at]})
                .toArray(byte[][]::new));
        for (int at = 0; at < stream.length; at++) {
            splits.add(new byte[][] {Arrays.copyOf(stream, at), Arrays.copyOfRange(stream, at, stream.length)});
        }
        assertThat(splits)
                .allSatisfy(pieces -> assertThat(RecordingFrameSink.feedUntilIdle(framing.newDecoder(), pieces)
                                .hex())
                        .as("the frames in %s", Hex.format(stream))
                        .isEqualTo(frames.stream().map(Hex::format).toList()));
    }

    /**
     * Returns the first {@code length} bytes of a tag frame, crafted to mislead a decoder. When the {@code following}
     * frames come next, a decoder takes their first bytes for the missing end of this frame, and finds a valid checksum
     * there. The frame's antenna byte is chosen to make that checksum valid.
     */
    private static byte[] truncatedWithValidChecksum(int length, List<byte[]> following) {
        byte[] cut = Arrays.copyOf(MmFrames.read("3034257BF7194E4000001A85", 0, -55), length);
        byte[] stream = joined(List.of(cut, joined(following)));
        cut[6] = (byte) -IntStream.range(0, TAG.length).map(at -> stream[at]).sum();
        return cut;
    }

    private static List<byte[]> with(byte[] first, List<byte[]> rest) {
        List<byte[]> all = new ArrayList<>(rest);
        all.add(0, first);
        return all;
    }

    @Test
    void framesThatStartInsideATruncatedFrameArePreferred() {
        List<List<byte[]>> continuations = List.of(
                List.of(TAG), List.of(END_OF_ROUND, TAG), List.of(ACKNOWLEDGEMENT, END_OF_ROUND, ACKNOWLEDGEMENT));
        for (List<byte[]> whole : continuations) {
            for (int length = 7; length < TAG.length - 1; length++) {
                assertDecodes(FramingFixture.MM, with(truncatedWithValidChecksum(length, whole), whole), whole);
            }
        }
    }

    @Test
    void aTruncatedHeaderDoesNotHideTheNextFrames() {
        for (int length = 1; length < 7; length++) {
            assertDecodes(
                    FramingFixture.MM,
                    List.of(Arrays.copyOf(TAG, length), TAG, END_OF_ROUND),
                    List.of(TAG, END_OF_ROUND));
        }
    }

    @Test
    void twoTruncatedFramesReportNoTag() {
        List<byte[]> rest = List.of(Arrays.copyOf(TAG, 15), TAG);

        assertDecodes(FramingFixture.MM, with(truncatedWithValidChecksum(12, rest), rest), List.of(TAG));
    }

    @Test
    void aChecksumThatIsAStartByteNeitherDelaysItsFrameNorHidesTheNextFrame() {
        byte[] endsInStartByte = MmFrames.withChecksum("CCFFFF2000020048");
        assertThat(endsInStartByte).endsWith(0xCC);

        assertThat(RecordingFrameSink.feed(FramingFixture.MM.newDecoder(), endsInStartByte).frames)
                .hasSize(1);
        assertDecodes(
                FramingFixture.MM, List.of(Arrays.copyOf(endsInStartByte, 8), TAG), List.of(endsInStartByte, TAG));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CCFFFF200510003000E28011",
                "0000000000CCFFFF34000002",
                "CCFFFF2005050008001234BF",
                "0000000000000000CCFFFF20"
            })
    void anEpcThatLooksLikeAFrameOrAHeaderIsDelivered(String epc) {
        byte[] lookalike = MmFrames.read(epc, 1, -55);

        assertDecodes(
                FramingFixture.MM,
                List.of(lookalike, TAG, lookalike, lookalike),
                List.of(lookalike, TAG, lookalike, lookalike));
    }

    @Test
    void anEpcThatFormsAnIntactFrameWithTheNextFrameIsDelivered() {
        for (int value = 0; value < 256; value++) {
            byte[] lookalike = MmFrames.read("00CCFFFF200510003000E280", 1, -55);
            List<byte[]> sent = List.of(lookalike, MmFrames.read("E28068940000502458951234", value, -55));

            assertDecodes(FramingFixture.MM, sent, sent);
        }
    }

    @Test
    void aResetReleasesAFrameThatWaitsForTheBytesAfterIt() {
        byte[] lookalike = MmFrames.read("CCFFFF200510003000E28011", 1, -55);
        FrameDecoder decoder = FramingFixture.MM.newDecoder();
        RecordingFrameSink sink = RecordingFrameSink.feed(decoder, lookalike);
        assertThat(decoder.pendingBytes()).isEqualTo(lookalike.length);

        decoder.reset(sink);

        assertThat(sink.hex()).containsExactly(Hex.format(lookalike));
        assertThat(sink.noiseBytes).isZero();
    }

    @Test
    void blankRrhfMemoryDoesNotDelayItsReply() {
        byte[] reply = TagTrafficGenerator.rrhf("1521020000" + "41434300000000002CFFFFFFFFFFFFFF");

        assertThat(RecordingFrameSink.feed(FramingFixture.RRHF.newDecoder(), reply).frames)
                .hasSize(1);
    }

    @Test
    void aBareSohRecordThatLooksLikeRepliesIsDelivered() {
        byte[] reply =
                Hex.parse("1500180008" + TagTrafficGenerator.withTagCrc("3000020018001500180008300000") + "01C9");

        assertDecodes(FramingFixture.SOH_BARE, List.of(reply, reply), List.of(reply, reply));
    }
}

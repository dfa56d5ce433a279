package io.github.camelrfid.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.text.Hex;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Checks properties that every frame decoder must have, on seeded random streams with noise and arbitrary chunk sizes.
 */
class FrameDecoderPropertiesTest {
    private static final int SEEDS = 1000;

    private static List<byte[]> replies(FramingFixture framing, Random random, int count) {
        return Stream.generate(() -> framing.randomReply(random)).limit(count).toList();
    }

    static byte[] joined(List<byte[]> parts) {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        parts.forEach(stream::writeBytes);
        return stream.toByteArray();
    }

    static byte[][] split(byte[] stream, Random random) {
        int longest = 1 << random.nextInt(10);
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0; at < stream.length; at += pieces.get(pieces.size() - 1).length) {
            pieces.add(Arrays.copyOfRange(stream, at, Math.min(stream.length, at + 1 + random.nextInt(longest))));
        }
        return pieces.toArray(byte[][]::new);
    }

    private static List<String> hex(List<byte[]> frames) {
        return frames.stream().map(Hex::format).toList();
    }

    @ParameterizedTest
    @EnumSource(FramingFixture.class)
    void anySplitOfACleanStreamGivesItsFramesAndNoNoise(FramingFixture framing) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            List<byte[]> sent = replies(framing, random, 8);

            RecordingFrameSink sink =
                    RecordingFrameSink.feedUntilIdle(framing.newDecoder(), split(joined(sent), random));

            assertThat(sink.hex()).as("seed %d", seed).isEqualTo(hex(sent));
            assertThat(sink.noiseBytes).as("seed %d", seed).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(FramingFixture.class)
    void anySplitOfADamagedStreamGivesTheSameFramesAndNoneWithABadChecksum(FramingFixture framing) {
        long frames = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            List<byte[]> parts = new ArrayList<>(replies(framing, random, 10));
            parts.add(random.nextInt(parts.size()), FramingFixture.randomBytes(random, random.nextInt(300)));
            byte[] stream = joined(parts);
            for (int flips = 0; flips < 3; flips++) {
                stream[random.nextInt(stream.length)] ^= (byte) (1 << random.nextInt(8));
            }

            RecordingFrameSink whole = RecordingFrameSink.feedUntilIdle(framing.newDecoder(), stream);
            RecordingFrameSink inPieces = RecordingFrameSink.feedUntilIdle(framing.newDecoder(), split(stream, random));

            assertThat(inPieces.hex()).as("seed %d", seed).isEqualTo(whole.hex());
            assertThat(whole.frames).as("seed %d", seed).allMatch(frame -> framing.hasValidChecksum(frame.raw()));
            frames += whole.frames.size();
        }
        assertThat(frames).isGreaterThan(5L * SEEDS);
    }

    /**
     * Noise can form a frame with a valid checksum (once in 256 times), and that frame then consumes the start of a
     * real frame. The test therefore tolerates a lost frame in a few runs.
     */
    @ParameterizedTest
    @EnumSource(FramingFixture.class)
    void framesAfterNoiseAreEmittedWhenTheLineIsIdle(FramingFixture framing) {
        int runsWithLoss = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            byte[] cut = framing.randomReply(random);
            byte[] noise = random.nextBoolean() && framing != FramingFixture.SOH_BARE
                    ? Arrays.copyOf(cut, random.nextInt(cut.length - 1))
                    : FramingFixture.randomBytes(random, random.nextInt(100));
            List<byte[]> sent = replies(framing, random, 4);
            FrameDecoder decoder = framing.newDecoder();

            RecordingFrameSink sink = RecordingFrameSink.feed(decoder, noise, joined(sent));
            decoder.onIdle(sink);

            runsWithLoss += sink.hex().containsAll(hex(sent)) ? 0 : 1;
            decoder.reset(sink);
            assertThat(RecordingFrameSink.feedUntilIdle(decoder, joined(sent)).hex())
                    .as("seed %d", seed)
                    .isEqualTo(hex(sent));
        }
        assertThat(runsWithLoss)
                .isLessThanOrEqualTo(framing == FramingFixture.SOH || framing == FramingFixture.RRHF ? 0 : SEEDS / 100);
    }

    @ParameterizedTest
    @EnumSource(FramingFixture.class)
    void junkNeverThrowsAndAtMostOneFrameIsBuffered(FramingFixture framing) {
        Random random = new Random(1);
        FrameDecoder decoder = framing.newDecoder();
        RecordingFrameSink sink = new RecordingFrameSink();
        long fed = 0;

        for (int i = 0; i < 5000; i++) {
            byte[] junk = FramingFixture.randomBytes(random, 1 + random.nextInt(1000));
            decoder.feed(junk, sink);
            fed += junk.length;
            if (random.nextInt(20) == 0) {
                decoder.onIdle(sink);
            }
            assertThat(decoder.pendingBytes()).isLessThan(framing.maxFrameBytes);
        }

        assertThat(sink.frames).allMatch(frame -> framing.hasValidChecksum(frame.raw()));
        assertThat(sink.noiseBytes).isGreaterThan(fed * 9 / 10);
    }
}

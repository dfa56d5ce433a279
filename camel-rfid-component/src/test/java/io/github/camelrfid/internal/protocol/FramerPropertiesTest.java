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

class FramerPropertiesTest {
    private static final int SEEDS = 1000;

    private static List<byte[]> replies(Dialect dialect, Random random, int count) {
        return Stream.generate(() -> dialect.reply(random)).limit(count).toList();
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
    @EnumSource(Dialect.class)
    void anySplitOfACleanStreamGivesItsFramesAndNoNoise(Dialect dialect) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            List<byte[]> sent = replies(dialect, random, 8);

            Found found = Found.untilIdle(dialect.framer(), split(joined(sent), random));

            assertThat(found.hex()).as("seed %d", seed).isEqualTo(hex(sent));
            assertThat(found.noise).as("seed %d", seed).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void anySplitOfADamagedStreamGivesTheSameFramesAndNoneWithABadChecksum(Dialect dialect) {
        long frames = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            List<byte[]> parts = new ArrayList<>(replies(dialect, random, 10));
            parts.add(random.nextInt(parts.size()), Dialect.bytes(random, random.nextInt(300)));
            byte[] stream = joined(parts);
            for (int flips = 0; flips < 3; flips++) {
                stream[random.nextInt(stream.length)] ^= (byte) (1 << random.nextInt(8));
            }

            Found whole = Found.untilIdle(dialect.framer(), stream);
            Found inPieces = Found.untilIdle(dialect.framer(), split(stream, random));

            assertThat(inPieces.hex()).as("seed %d", seed).isEqualTo(whole.hex());
            assertThat(whole.frames).as("seed %d", seed).allMatch(frame -> dialect.checksumHolds(frame.raw()));
            frames += whole.frames.size();
        }
        assertThat(frames).isGreaterThan(5L * SEEDS);
    }

    /** Noise can spell a frame with a good checksum, which then swallows what follows: one sum in 256 holds by chance. */
    @ParameterizedTest
    @EnumSource(Dialect.class)
    void theFramesBehindNoiseComeOnceTheLineIsIdle(Dialect dialect) {
        int spelled = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            byte[] cut = dialect.reply(random);
            byte[] noise = random.nextBoolean() && dialect != Dialect.SOH_BARE
                    ? Arrays.copyOf(cut, random.nextInt(cut.length - 1))
                    : Dialect.bytes(random, random.nextInt(100));
            List<byte[]> sent = replies(dialect, random, 4);
            FrameDecoder decoder = dialect.framer();

            Found found = Found.in(decoder, noise, joined(sent));
            decoder.onIdle(found);

            spelled += found.hex().containsAll(hex(sent)) ? 0 : 1;
            decoder.reset(found);
            assertThat(Found.untilIdle(decoder, joined(sent)).hex())
                    .as("seed %d", seed)
                    .isEqualTo(hex(sent));
        }
        assertThat(spelled).isLessThanOrEqualTo(dialect == Dialect.SOH || dialect == Dialect.RRHF ? 0 : SEEDS / 100);
    }

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void junkNeverThrowsAndIsHeldOnlyUpToOneFrame(Dialect dialect) {
        Random random = new Random(1);
        FrameDecoder decoder = dialect.framer();
        Found found = new Found();
        long fed = 0;

        for (int i = 0; i < 5000; i++) {
            byte[] junk = Dialect.bytes(random, 1 + random.nextInt(1000));
            decoder.feed(junk, found);
            fed += junk.length;
            if (random.nextInt(20) == 0) {
                decoder.onIdle(found);
            }
            assertThat(decoder.pendingBytes()).isLessThan(dialect.longestFrame);
        }

        assertThat(found.frames).allMatch(frame -> dialect.checksumHolds(frame.raw()));
        assertThat(found.noise).isGreaterThan(fed * 9 / 10);
    }
}

package io.github.camelrfid.internal.protocol;

import static io.github.camelrfid.internal.protocol.FrameDecoderPropertiesTest.joined;
import static io.github.camelrfid.internal.protocol.FrameDecoderPropertiesTest.split;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Feeds the decoders seeded random streams that contain truncated frames. Counts the reported tags that were never
 * sent, and the intact frames that were lost. Use {@code -Dcuts=200000} for a longer run.
 */
class TruncatedFramePropertiesTest {
    private static final int TRUNCATIONS = Integer.getInteger("cuts", 20_000);

    private static final Set<Integer> TAG_LISTS = Set.of(0x06, 0x18, 0x20, 0xF007);

    private record Outcome(long invented, long lost) {}

    /**
     * Feeds bursts of damaged frames to the decoder in chunks of random size. One or two intact frames follow each
     * damaged frame.
     */
    private static Outcome run(
            String name,
            TagTrafficGenerator traffic,
            int damagedInARow,
            int burst,
            BiFunction<byte[], Random, byte[]> damage) {
        Random random = new Random(1);
        FrameDecoder decoder = traffic.newDecoder();
        long invented = 0;
        long lost = 0;
        for (int done = 0; done < TRUNCATIONS; done += burst) {
            List<byte[]> parts = new ArrayList<>();
            List<byte[]> whole = new ArrayList<>();
            Set<String> real = new HashSet<>();
            // A test of a single truncated frame needs a decoder that has seen no recent damage, because recent damage
            // makes the decoder stricter. So send 20 intact frames first.
            for (int n = burst == 1 ? 20 : 1; n > 0; n--) {
                whole.add(traffic.tagFrame(random));
            }
            parts.addAll(whole);
            for (int cut = 0; cut < burst; cut++) {
                for (int n = 0; n < damagedInARow; n++) {
                    byte[] frame = traffic.anyFrame(random);
                    real.add(traffic.ids(frame));
                    parts.add(damage.apply(frame, random));
                }
                for (int n = random.nextInt(2); n >= 0; n--) {
                    whole.add(traffic.anyFrame(random));
                    parts.add(whole.get(whole.size() - 1));
                }
            }
            whole.forEach(frame -> real.add(traffic.ids(frame)));

            RecordingFrameSink sink = RecordingFrameSink.feed(decoder, split(joined(parts), random));
            decoder.onIdle(sink);
            decoder.reset(sink);

            List<byte[]> missing = new ArrayList<>(whole);
            for (Frame frame : sink.frames) {
                boolean holdsTag = frame.data().length > 3 && TAG_LISTS.contains(frame.code());
                invented += holdsTag && !real.contains(traffic.ids(frame.raw())) ? 1 : 0;
                missing.stream()
                        .filter(sent -> Arrays.equals(sent, frame.raw()))
                        .findFirst()
                        .ifPresent(missing::remove);
            }
            lost += missing.size();
        }
        System.out.printf("%s, %s, %d times: %d invented, %d lost%n", name, traffic, TRUNCATIONS, invented, lost);
        return new Outcome(invented, lost);
    }

    private static byte[] withoutEnd(byte[] frame, Random random) {
        return Arrays.copyOf(frame, random.nextInt(1, frame.length));
    }

    private static byte[] withoutMiddle(byte[] frame, Random random) {
        int from = random.nextInt(1, frame.length - 1);
        int to = random.nextInt(from + 1, frame.length);
        return joined(List.of(Arrays.copyOf(frame, from), Arrays.copyOfRange(frame, to, frame.length)));
    }

    private static void assertAtMost(Outcome outcome, int inventedPerMillion, int lostPerMillion) {
        assertThat(outcome.invented())
                .as("invented")
                .isLessThanOrEqualTo((long) TRUNCATIONS * inventedPerMillion / 1_000_000);
        assertThat(outcome.lost()).as("lost").isLessThanOrEqualTo((long) TRUNCATIONS * lostPerMillion / 1_000_000);
    }

    @ParameterizedTest
    @CsvSource({"MM,0,0", "MM_BUS,0,0", "RRHF,0,0", "SOH,0,0", "SOH_BARE,0,0", "RRHF_UNCHECKED,5000,5000"})
    void oneTruncatedFrameBetweenWholeFrames(TagTrafficGenerator traffic, int invented, int lost) {
        assertAtMost(run("One cut", traffic, 1, 20, TruncatedFramePropertiesTest::withoutEnd), invented, lost);
    }

    @ParameterizedTest
    @CsvSource({"MM,0,0", "RRHF,0,0", "SOH_BARE,0,0"})
    void oneTruncatedFrameOnAnUndamagedLine(TagTrafficGenerator traffic, int invented, int lost) {
        assertAtMost(run("One rare cut", traffic, 1, 1, TruncatedFramePropertiesTest::withoutEnd), invented, lost);
    }

    @ParameterizedTest
    @CsvSource({"MM,50,50", "MM_BUS,50,50", "RRHF,0,0", "SOH,0,0", "SOH_BARE,200,200", "RRHF_UNCHECKED,70000,20000"})
    void twoTruncatedFramesInARow(TagTrafficGenerator traffic, int invented, int lost) {
        assertAtMost(run("Two cuts", traffic, 2, 20, TruncatedFramePropertiesTest::withoutEnd), invented, lost);
    }

    @ParameterizedTest
    @CsvSource({"MM,200,100", "RRHF,50,50", "SOH,0,0", "SOH_BARE,200,200"})
    void bytesLostFromTheMiddleOfAFrame(TagTrafficGenerator traffic, int invented, int lost) {
        assertAtMost(run("Middle lost", traffic, 1, 20, TruncatedFramePropertiesTest::withoutMiddle), invented, lost);
    }

    @ParameterizedTest
    @EnumSource(TagTrafficGenerator.class)
    void aCleanFrameAlmostNeverWaitsForTheIdleSignal(TagTrafficGenerator traffic) {
        Random random = new Random(1);
        FrameDecoder decoder = traffic.newDecoder();
        int waited = 0;
        for (int n = 0; n < TRUNCATIONS; n++) {
            byte[] frame = traffic.anyFrame(random);
            RecordingFrameSink sink = RecordingFrameSink.feed(decoder, frame);
            waited += sink.frames.isEmpty() ? 1 : 0;
            decoder.onIdle(sink);
            assertThat(sink.frames).extracting(Frame::raw).containsExactly(frame);
        }
        System.out.printf("Clean frames, %s, %d times: %d waited%n", traffic, TRUNCATIONS, waited);
        assertThat(waited)
                .isLessThanOrEqualTo(TRUNCATIONS / (traffic == TagTrafficGenerator.RRHF_UNCHECKED ? 100 : 2000));
    }
}

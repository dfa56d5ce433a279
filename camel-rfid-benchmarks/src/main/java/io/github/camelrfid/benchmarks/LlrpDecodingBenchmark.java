package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.llrp.ltk.exceptions.InvalidLLRPMessageException;
import org.llrp.ltk.generated.LLRPMessageFactory;
import org.llrp.ltk.generated.messages.RO_ACCESS_REPORT;
import org.llrp.ltk.generated.parameters.TagReportData;

/**
 * Compares how many tag entries per second the component and the LLRP Toolkit decode on one thread. Both decoders get
 * the same reports, each with one entry. Every decoded entry is stored, so that the JIT compiler cannot remove the
 * work.
 */
final class LlrpDecodingBenchmark implements Benchmark {
    private static final int REPORTS = 1024;

    @FunctionalInterface
    private interface Decoder {
        void decode(byte[] message) throws InvalidLLRPMessageException;
    }

    private final byte[][] messages = IntStream.range(0, REPORTS)
            .mapToObj(serial -> ReaderFrames.llrpReport(serial, 1, Instant.EPOCH.plus(20_000, ChronoUnit.DAYS)))
            .toArray(byte[][]::new);
    private final Object[] decoded = new Object[REPORTS];
    private long entries;
    private long rssiSum;

    @Override
    public List<String> keys() {
        return List.of("llrpDecodeVsLtk");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        // The toolkit logs at DEBUG unless it is configured, which would slow it down.
        Logger.getRootLogger().setLevel(Level.OFF);
        Decoder component = new ComponentDecoder();
        Duration duration = harness.settings.trialDuration().dividedBy(2);
        List<List<Double>> rates = BenchmarkHarness.interleave(
                harness.settings,
                List.<BenchmarkHarness.Trial<Double>>of(
                        () -> entriesPerSecond(component, duration),
                        () -> entriesPerSecond(this::decodeWithLtk, duration)));
        Samples ours = new Samples(rates.get(0));
        Samples toolkit = new Samples(rates.get(1));
        return List.of(
                Measurement.of("llrpDecodeVsLtk", ours.dividedBy(toolkit)).atLeast(100),
                Measurement.of("llrpDecodesPerSecond", ours),
                Measurement.of("ltkDecodesPerSecond", toolkit));
    }

    private double entriesPerSecond(Decoder decoder, Duration duration) throws InvalidLLRPMessageException {
        entries = 0;
        rssiSum = 0;
        long sent = 0;
        long start = System.nanoTime();
        long elapsed;
        do {
            for (byte[] message : messages) {
                decoder.decode(message);
            }
            sent += REPORTS;
            elapsed = System.nanoTime() - start;
        } while (elapsed < duration.toNanos());
        if (entries != sent
                || rssiSum != sent * ReaderFrames.RSSI_DBM
                || Arrays.asList(decoded).contains(null)) {
            throw new IllegalStateException("Decoded " + entries + " of " + sent + " tag entries, or a wrong RSSI");
        }
        return entries * 1e9 / elapsed;
    }

    private void decodeWithLtk(byte[] message) throws InvalidLLRPMessageException {
        for (TagReportData entry :
                ((RO_ACCESS_REPORT) LLRPMessageFactory.createLLRPMessage(message)).getTagReportDataList()) {
            store(entry, entry.getPeakRSSI().getPeakRSSI().intValue());
        }
    }

    private void store(Object entry, int rssiDbm) {
        decoded[(int) (entries++ % REPORTS)] = entry;
        rssiSum += rssiDbm;
    }

    /**
     * Decodes as the component's LLRP driver does: it finds a message in the byte stream, and then decodes its body.
     */
    private final class ComponentDecoder implements Decoder, FrameDecoder.Sink, TagReportDecoder.Listener {
        private final FrameDecoder frames = new LlrpFrameDecoder();
        private final TagReportDecoder reports = new TagReportDecoder();

        ComponentDecoder() {
            reports.setChannelsKhz(List.of(865_700));
        }

        @Override
        public void decode(byte[] message) {
            frames.feed(message, this);
        }

        @Override
        public void onFrame(Frame frame) {
            reports.decode(frame.data(), this);
        }

        @Override
        public void onEntry(TagRead read) {
            store(read, Objects.requireNonNull(read.rssiDbm()));
        }

        @Override
        public void onNoise(byte[] bytes, int from, int to) {
            throw new IllegalStateException("The component refuses the benchmark's report");
        }
    }
}

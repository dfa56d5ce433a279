package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.ThrottledSerialGateway;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Measures how much of a serial line's capacity the component uses when it fetches the reads that a reader has stored
 * in its own memory ({@code source=database}).
 */
final class DatabaseDrainBenchmark implements Benchmark {
    /**
     * The size of one stored read on the serial line. The read has 19 bytes (length, PC, 96-bit EPC, CRC, antenna and
     * RSSI), and each byte is sent as two hex digits.
     */
    private static final int RECORD_BYTES_ON_LINE = 2 * 19;

    /** The component fetches and deletes a reader's stored reads 100 at a time. One trial times one such cycle. */
    private static final int RECORDS_PER_TRIAL = 100;

    @Override
    public List<String> keys() {
        return List.of("drainShareOfLine");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        BenchmarkSettings settings = harness.settings.withFewTrials();
        int records = RECORDS_PER_TRIAL * (1 + settings.warmUps() + settings.trials());
        SohReader reader = new SohReader().readContinuously(true);
        harness.register(reader::powerOff);
        for (int serial = 0; serial < records; serial++) {
            reader.store(Gen2Tag.of(HexFormat.of().formatHex(ReaderFrames.sgtin(serial))));
        }
        ThrottledSerialGateway line = harness.register(new ThrottledSerialGateway(reader, settings.baud()));
        WorkloadProcess workload =
                harness.launch(WorkloadSpec.route("drain", WorkloadSpec.rfidPollUri(line.port()) + "?source=database"));
        workload.start();
        AtomicLong awaited = new AtomicLong(RECORDS_PER_TRIAL);
        workload.await(awaited.get());
        AtomicLong cycleStart = new AtomicLong(System.nanoTime());
        List<Double> rates = BenchmarkHarness.repeat(settings, () -> {
            workload.await(awaited.addAndGet(RECORDS_PER_TRIAL));
            return RECORDS_PER_TRIAL / Timing.secondsSince(cycleStart.getAndSet(System.nanoTime()));
        });
        Timing.await("the database is empty", () -> reader.database().isEmpty());
        workload.requireCount(records, workload.stop());
        double lineRate = (double) settings.baud() / ThrottledSerialGateway.BITS_PER_BYTE / RECORD_BYTES_ON_LINE;
        return List.of(
                Measurement.of("drainShareOfLine", Samples.of(rates, rate -> rate / lineRate)),
                Measurement.of("drainRecordsPerSecond", new Samples(rates)));
    }
}

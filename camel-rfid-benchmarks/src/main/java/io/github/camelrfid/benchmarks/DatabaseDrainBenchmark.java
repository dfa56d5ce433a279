package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.ThrottledSerialGateway;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Measures how much of a serial line's capacity the component uses when it empties a reader's tag database. */
final class DatabaseDrainBenchmark implements Benchmark {
    /** A record has 19 bytes (length, PC, 96-bit EPC, CRC, antenna and RSSI), each sent as two hex digits. */
    private static final int RECORD_BYTES_ON_LINE = 2 * 19;

    /** The component reads and removes 100 database records at a time, so one trial measures exactly one such batch. */
    private static final int RECORDS_PER_TRIAL = 100;

    @Override
    public List<String> keys() {
        return List.of("drainShareOfLine");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        RunProfile profile = harness.profile.withFewTrials();
        int records = RECORDS_PER_TRIAL * (1 + profile.warmUps() + profile.trials());
        SohReader reader = new SohReader().readContinuously(true);
        harness.register(reader::powerOff);
        for (int serial = 0; serial < records; serial++) {
            reader.store(Gen2Tag.of(HexFormat.of().formatHex(ReaderFrames.sgtin(serial))));
        }
        ThrottledSerialGateway line = harness.register(new ThrottledSerialGateway(reader, profile.baud()));
        GatewayProcess gateway =
                harness.launch(WorkloadSpec.route("drain", WorkloadSpec.rfidPollUri(line.port()) + "?source=database"));
        gateway.start();
        AtomicLong awaited = new AtomicLong(RECORDS_PER_TRIAL);
        gateway.await(awaited.get());
        AtomicLong cycleStart = new AtomicLong(System.nanoTime());
        List<Double> rates = BenchmarkHarness.repeat(profile, () -> {
            gateway.await(awaited.addAndGet(RECORDS_PER_TRIAL));
            return RECORDS_PER_TRIAL / Timing.secondsSince(cycleStart.getAndSet(System.nanoTime()));
        });
        Timing.await("the database is empty", () -> reader.database().isEmpty());
        gateway.requireCount(records, gateway.stop());
        double lineRate = (double) profile.baud() / ThrottledSerialGateway.BITS_PER_BYTE / RECORD_BYTES_ON_LINE;
        return List.of(
                Measurement.of("drainShareOfLine", Samples.of(rates, rate -> rate / lineRate)),
                Measurement.of("drainRecordsPerSecond", new Samples(rates)));
    }
}

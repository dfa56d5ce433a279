package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.Frames;
import io.github.camelrfid.benchmarks.load.SlowLine;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** A full tag database, emptied over a serial line. */
final class DatabaseDrain implements Benchmark {
    /** Length, PC, a 96-bit EPC, CRC, antenna and RSSI, as hex digits. */
    private static final int RECORD_BYTES_ON_LINE = 2 * 19;

    /** The component reads and removes so many at a time, so a trial is one whole cycle. */
    private static final int RECORDS_PER_TRIAL = 100;

    @Override
    public List<String> keys() {
        return List.of("drainShareOfLine");
    }

    @Override
    public List<Figure> run(Rig rig) throws Exception {
        Effort effort = rig.effort.withFewTrials();
        int records = RECORDS_PER_TRIAL * (1 + effort.warmUps() + effort.trials());
        SohReader reader = new SohReader().readContinuously(true);
        rig.keep(reader::powerOff);
        for (int serial = 0; serial < records; serial++) {
            reader.store(Gen2Tag.of(HexFormat.of().formatHex(Frames.sgtin(serial))));
        }
        SlowLine line = rig.keep(new SlowLine(reader, effort.baud()));
        Gateway gateway = rig.launch(Side.route("drain", Side.rfidPoll(line.port()) + "?source=database"));
        gateway.start();
        AtomicLong awaited = new AtomicLong(RECORDS_PER_TRIAL);
        gateway.await(awaited.get());
        AtomicLong cycleStart = new AtomicLong(System.nanoTime());
        List<Double> rates = Rig.repeat(effort, () -> {
            gateway.await(awaited.addAndGet(RECORDS_PER_TRIAL));
            return RECORDS_PER_TRIAL / Clocks.secondsSince(cycleStart.getAndSet(System.nanoTime()));
        });
        Clocks.await("the database is empty", () -> reader.database().isEmpty());
        gateway.requireCount(records, gateway.stop());
        double lineRate = (double) effort.baud() / SlowLine.BITS_PER_BYTE / RECORD_BYTES_ON_LINE;
        return List.of(
                Figure.of("drainShareOfLine", Samples.of(rates, rate -> rate / lineRate)),
                Figure.of("drainRecordsPerSecond", new Samples(rates)));
    }
}

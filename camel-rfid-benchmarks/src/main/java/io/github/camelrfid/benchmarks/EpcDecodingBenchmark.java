package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.gs1.Epc;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Measures SGTIN-96 decoding on one thread with JMH. The names of the JMH methods are part of the result keys. */
@State(Scope.Thread)
public class EpcDecodingBenchmark implements Benchmark {
    private static final int TAGS = 1024;

    private final byte[][] ids =
            new SplittableRandom(1).ints(TAGS).mapToObj(ReaderFrames::sgtin).toArray(byte[][]::new);
    private int next;

    /** Validates an EPC and locates its fields. */
    @org.openjdk.jmh.annotations.Benchmark
    public Epc epcDecodes() {
        next = (next + 1) % TAGS;
        return Epc.decode(ids[next]);
    }

    /** Decodes an EPC and also builds all strings of an event's {@code epc} object. */
    @org.openjdk.jmh.annotations.Benchmark
    public Map<String, Object> epcObjects() {
        return epcDecodes().toMap();
    }

    @Override
    public List<String> keys() {
        return List.of("epcDecodesPerSecond");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws RunnerException {
        TimeValue iteration =
                TimeValue.milliseconds(harness.settings.trialDuration().toMillis() / 2);
        Runner runner = new Runner(new OptionsBuilder()
                .include(EpcDecodingBenchmark.class.getName())
                .forks(1)
                .jvmArgs(harness.settings.jvmOptions().toArray(String[]::new))
                .warmupIterations(harness.settings.warmUps())
                .warmupTime(iteration)
                .measurementIterations(harness.settings.trials())
                .measurementTime(iteration)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
        return runner.run().stream().map(EpcDecodingBenchmark::toMeasurement).toList();
    }

    private static Measurement toMeasurement(RunResult result) {
        return Measurement.of(
                result.getPrimaryResult().getLabel() + "PerSecond",
                Samples.of(
                        List.copyOf(result.getAggregatedResult().getIterationResults()),
                        iteration -> iteration.getPrimaryResult().getScore()));
    }
}

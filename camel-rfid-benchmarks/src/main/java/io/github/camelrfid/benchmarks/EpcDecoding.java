package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.Frames;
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

/** SGTIN-96 on one thread, under JMH. */
@State(Scope.Thread)
public class EpcDecoding implements Benchmark {
    private static final int TAGS = 1024;

    private final byte[][] ids =
            new SplittableRandom(1).ints(TAGS).mapToObj(Frames::sgtin).toArray(byte[][]::new);
    private int next;

    /** Checks the id, and finds its fields. */
    @org.openjdk.jmh.annotations.Benchmark
    public Epc epcDecodes() {
        next = (next + 1) % TAGS;
        return Epc.decode(ids[next]);
    }

    /** And makes all texts of an event's {@code epc} object. */
    @org.openjdk.jmh.annotations.Benchmark
    public Map<String, Object> epcObjects() {
        return epcDecodes().toMap();
    }

    @Override
    public List<String> keys() {
        return List.of("epcDecodesPerSecond");
    }

    @Override
    public List<Figure> run(Rig rig) throws RunnerException {
        TimeValue iteration = TimeValue.milliseconds(rig.effort.trial().toMillis() / 2);
        Runner runner = new Runner(new OptionsBuilder()
                .include(EpcDecoding.class.getName())
                .forks(1)
                .jvmArgs(rig.effort.jvmOptions().toArray(String[]::new))
                .warmupIterations(rig.effort.warmUps())
                .warmupTime(iteration)
                .measurementIterations(rig.effort.trials())
                .measurementTime(iteration)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
        return runner.run().stream().map(EpcDecoding::figure).toList();
    }

    private static Figure figure(RunResult result) {
        return Figure.of(
                result.getPrimaryResult().getLabel() + "PerSecond",
                Samples.of(
                        List.copyOf(result.getAggregatedResult().getIterationResults()),
                        iteration -> iteration.getPrimaryResult().getScore()));
    }
}

package io.github.camelrfid.benchmarks;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The command line of the benchmarks. It runs all benchmarks, or only those whose keys are given as arguments. */
public final class Main {
    private static final String BRIEF = "--brief";
    private static final String PROFILE = "--profile";
    private static final String HELP = "--help";

    private final Path target;
    private final List<Benchmark> benchmarks;
    private final PrintStream out;
    private final PrintStream err;

    Main(Path target, Path launcher, PrintStream out, PrintStream err) {
        this.target = target;
        this.benchmarks = List.of(
                new PushBenchmark(),
                new LlrpPushBenchmark(),
                new PollBenchmark(),
                new PushingFleetBenchmark(),
                new PolledFleetBenchmark(),
                new PresenceBenchmark(),
                new KafkaBenchmark(false),
                new KafkaBenchmark(true),
                new RepeatedTagBenchmark(),
                new SqlBenchmark(),
                new BacklogBenchmark(),
                new GatewayBenchmark(),
                new EpcDecodingBenchmark(),
                new LlrpDecodingBenchmark(),
                new DatabaseDrainBenchmark(),
                new WatchStartupBenchmark(launcher),
                new SoakBenchmark(err));
        this.out = out;
        this.err = err;
    }

    public static void main(String[] args) throws IOException {
        Path module = Path.of(System.getProperty("benchmarks.module", "")).toAbsolutePath();
        System.exit(new Main(module.resolve("target"), module.resolveSibling("rfid"), System.out, System.err)
                .run(List.of(args)));
    }

    /**
     * Runs the selected benchmarks and returns the exit status. A result that misses its performance target is
     * reported, but does not change the exit status.
     */
    int run(List<String> args) throws IOException {
        if (args.contains(HELP)) {
            out.print(usage());
            return 0;
        }
        List<String> keys = args.stream()
                .filter(arg -> !arg.equals(BRIEF) && !arg.equals(PROFILE))
                .toList();
        for (String key : keys) {
            if (benchmarks.stream().noneMatch(benchmark -> benchmark.keys().contains(key))) {
                err.print("Unknown key or option: " + key + "\n" + usage());
                return 2;
            }
        }
        List<Measurement> measurements = new ArrayList<>();
        int status = 0;
        for (Benchmark benchmark : benchmarks) {
            if (keys.isEmpty() ? benchmark.runsByDefault() : !Collections.disjoint(keys, benchmark.keys())) {
                err.println("Measuring " + String.join(", ", benchmark.keys()));
                try (BenchmarkHarness harness = new BenchmarkHarness(
                        args.contains(BRIEF) ? BenchmarkSettings.BRIEF : BenchmarkSettings.FULL,
                        target.resolve("workloads"),
                        args.contains(PROFILE))) {
                    measurements.addAll(benchmark.run(harness));
                } catch (Exception e) {
                    err.println("The benchmark failed: " + e);
                    status = 1;
                }
            }
        }
        BenchmarkReport report = new BenchmarkReport(measurements);
        report.write(target.resolve("results.json"));
        out.print(report.table() + "\n" + BenchmarkReport.describeMachine() + "\n");
        return status;
    }

    private String usage() {
        return """
                Usage: run [--brief] [--profile] [KEY...]
                Prints a table of results and writes target/results.json.
                Without a key, runs all benchmarks (about 25 minutes) except soak, which takes an hour.
                  --brief    only check that the benchmarks work; the results are meaningless
                  --profile  write a Flight Recorder file for each measured JVM to target/workloads
                Keys on the same line select the same benchmark:
                """
                + benchmarks.stream()
                        .map(benchmark -> "  " + String.join(" ", benchmark.keys()) + "\n")
                        .collect(Collectors.joining());
    }
}

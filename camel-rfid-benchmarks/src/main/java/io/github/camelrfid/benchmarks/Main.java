package io.github.camelrfid.benchmarks;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Runs all benchmarks, or those of the keys that are named. */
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
                new PollBenchmark(),
                new PushingFleetBenchmark(),
                new PolledFleetBenchmark(),
                new PresenceBenchmark(),
                new KafkaBenchmark(),
                new EpcDecodingBenchmark(),
                new DatabaseDrainBenchmark(),
                new WatchStartupBenchmark(launcher));
        this.out = out;
        this.err = err;
    }

    public static void main(String[] args) throws IOException {
        Path module = Path.of(System.getProperty("benchmarks.module", "")).toAbsolutePath();
        System.exit(new Main(module.resolve("target"), module.resolveSibling("rfid"), System.out, System.err)
                .run(List.of(args)));
    }

    /** Tells the exit status. A missed target is a result, and no failure. */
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
                err.print("There is no key or option " + key + "\n" + usage());
                return 2;
            }
        }
        List<Measurement> figures = new ArrayList<>();
        int status = 0;
        for (Benchmark benchmark : benchmarks) {
            if (keys.isEmpty() || !Collections.disjoint(keys, benchmark.keys())) {
                err.println("Measuring " + String.join(", ", benchmark.keys()));
                try (BenchmarkHarness harness = new BenchmarkHarness(
                        args.contains(BRIEF) ? RunProfile.BRIEF : RunProfile.FULL,
                        target.resolve("gateways"),
                        args.contains(PROFILE))) {
                    figures.addAll(benchmark.run(harness));
                } catch (Exception e) {
                    err.println("That failed: " + e);
                    status = 1;
                }
            }
        }
        BenchmarkReport report = new BenchmarkReport(figures);
        report.write(target.resolve("results.json"));
        out.print(report.table() + "\n" + BenchmarkReport.describeMachine() + "\n");
        return status;
    }

    private String usage() {
        return """
                Usage: run [--brief] [--profile] [KEY...]
                Prints a table, and writes target/results.json. With no key it measures all, in some 13 minutes.
                  --brief    only show that it works
                  --profile  leave a Flight Recorder file of each side in target/gateways
                The keys on one line are measured together:
                """
                + benchmarks.stream()
                        .map(benchmark -> "  " + String.join(" ", benchmark.keys()) + "\n")
                        .collect(Collectors.joining());
    }
}

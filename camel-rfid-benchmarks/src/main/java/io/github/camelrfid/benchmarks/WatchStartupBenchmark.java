package io.github.camelrfid.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.benchmarks.load.PolledStubReader;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Measures the time from launching {@code rfid watch} to its first line of output, with a reader that replies
 * immediately.
 */
final class WatchStartupBenchmark implements Benchmark {
    private final Path launcher;

    WatchStartupBenchmark(Path launcher) {
        this.launcher = launcher;
    }

    @Override
    public List<String> keys() {
        return List.of("watchFirstReadMillis");
    }

    /** The {@code rfid} script builds the jar on its first run. That run is a warm-up, so the build is not measured. */
    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        PolledStubReader reader = harness.register(PolledStubReader.open(1));
        return List.of(Measurement.of(
                "watchFirstReadMillis", new Samples(BenchmarkHarness.repeat(harness.settings, () -> watch(reader)))));
    }

    private double watch(PolledStubReader reader) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process watch = new ProcessBuilder(
                        launcher.toString(),
                        "watch",
                        WorkloadSpec.rfidPollUri(reader.port()),
                        "--count",
                        "1",
                        "--seconds",
                        "60")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader lines = watch.inputReader(UTF_8)) {
            String first = lines.readLine();
            double millis = Timing.secondsSince(start) * 1000;
            if (watch.waitFor() != 0 || first == null || !first.contains("tagId")) {
                throw new IOException(launcher + " watch printed no read. Run the command manually to see its error");
            }
            return millis;
        } finally {
            watch.destroyForcibly();
        }
    }
}

package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.GatewayProcess;
import io.github.camelrfid.benchmarks.gateway.WorkloadSpec;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.camel.util.FileUtil;

/** Lends one benchmark its gateways and readers, runs its trials, and closes all at the end. */
final class BenchmarkHarness implements Closeable {
    /** One trial of one side. */
    @FunctionalInterface
    interface Trial<T> {
        T run() throws Exception;
    }

    private static final int DEFAULT_HEAP_MEGABYTES = 1024;

    final RunProfile profile;

    private final Path directory;
    private final boolean profiling;
    private final Deque<Closeable> resources = new ArrayDeque<>();

    BenchmarkHarness(RunProfile profile, Path directory, boolean profiling) throws IOException {
        this.profile = profile;
        this.directory = Files.createDirectories(directory);
        this.profiling = profiling;
    }

    <T extends Closeable> T register(T resource) {
        resources.push(resource);
        return resource;
    }

    GatewayProcess launch(WorkloadSpec spec) throws IOException {
        return launch(spec, DEFAULT_HEAP_MEGABYTES);
    }

    GatewayProcess launch(WorkloadSpec spec, int heapMegabytes) throws IOException {
        List<String> options = new ArrayList<>(profile.jvmOptions());
        options.addAll(List.of("-Xms" + heapMegabytes + "m", "-Xmx" + heapMegabytes + "m"));
        if (profiling) {
            options.addAll(List.of(
                    "-XX:+UnlockDiagnosticVMOptions",
                    "-XX:+DebugNonSafepoints",
                    "-XX:StartFlightRecording=settings=profile,filename=" + directory.resolve(spec.name() + ".jfr")));
        }
        return register(new GatewayProcess(spec, options, directory.resolve(spec.name() + ".log")));
    }

    /** An empty folder beside the logs: the system's temporary one may be in memory, where a sync costs nothing. */
    Path createScratchDirectory() throws IOException {
        Path folder = Files.createTempDirectory(directory, "scratch");
        register(() -> FileUtil.removeDir(folder.toFile()));
        return folder;
    }

    /** Lets the sides take turns, with another going first each time, and gives each side's outcomes past its warm-up. */
    static <T> List<List<T>> interleave(RunProfile profile, List<? extends Trial<T>> sides) throws Exception {
        List<List<T>> outcomes =
                sides.stream().<List<T>>map(side -> new ArrayList<>()).toList();
        for (int round = 0; round < profile.warmUps() + profile.trials(); round++) {
            for (int turn = 0; turn < sides.size(); turn++) {
                int side = (round + turn) % sides.size();
                T outcome = sides.get(side).run();
                if (round >= profile.warmUps()) {
                    outcomes.get(side).add(outcome);
                }
            }
        }
        return outcomes;
    }

    static <T> List<T> repeat(RunProfile profile, Trial<T> trial) throws Exception {
        return interleave(profile, List.of(trial)).get(0);
    }

    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (Closeable resource : resources) {
            try {
                resource.close();
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}

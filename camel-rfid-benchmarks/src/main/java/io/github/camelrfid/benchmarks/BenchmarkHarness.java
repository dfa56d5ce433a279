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

/**
 * Launches the child JVMs that run the code which one benchmark measures. It also runs the benchmark's timed trials,
 * and closes the benchmark's resources at the end.
 */
final class BenchmarkHarness implements Closeable {
    /** One timed run of one contender, which is the component or a baseline that it is compared with. */
    @FunctionalInterface
    interface Trial<T> {
        T run() throws Exception;
    }

    static final int DEFAULT_HEAP_MEGABYTES = 1024;

    final RunProfile profile;

    private final Path directory;
    private final boolean profiling;
    private final Deque<Closeable> resources = new ArrayDeque<>();

    BenchmarkHarness(RunProfile profile, Path directory, boolean profiling) throws IOException {
        this.profile = profile;
        this.directory = Files.createDirectories(directory);
        this.profiling = profiling;
    }

    /** Registers a resource to close at the end, in reverse order of registration, and returns it. */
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

    /**
     * Creates an empty directory next to the logs. The system's temporary directory is avoided because it may be in
     * memory, where syncing a file costs nothing.
     */
    Path createScratchDirectory() throws IOException {
        Path folder = Files.createTempDirectory(directory, "scratch");
        register(() -> FileUtil.removeDir(folder.toFile()));
        return folder;
    }

    /**
     * Runs one trial of each compared implementation (contender) per round, and starts each round with a different
     * contender. Returns each contender's results without the warm-up rounds.
     */
    static <T> List<List<T>> interleave(RunProfile profile, List<? extends Trial<T>> contenders) throws Exception {
        List<List<T>> results =
                contenders.stream().<List<T>>map(contender -> new ArrayList<>()).toList();
        for (int round = 0; round < profile.warmUps() + profile.trials(); round++) {
            for (int step = 0; step < contenders.size(); step++) {
                int contender = (round + step) % contenders.size();
                T result = contenders.get(contender).run();
                if (round >= profile.warmUps()) {
                    results.get(contender).add(result);
                }
            }
        }
        return results;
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

package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.workload.WorkloadProcess;
import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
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
 * Provides what every benchmark needs: it launches the child JVMs in which the measured code runs, repeats the timed
 * trials, and closes the benchmark's resources at the end.
 */
final class BenchmarkHarness implements Closeable {
    /** One timed run of the code under test, which is the component or a baseline that it is compared with. */
    @FunctionalInterface
    interface Trial<T> {
        T run() throws Exception;
    }

    static final int DEFAULT_HEAP_MEGABYTES = 1024;

    final BenchmarkSettings settings;

    private final Path directory;
    private final boolean profiling;
    private final Deque<Closeable> resources = new ArrayDeque<>();

    BenchmarkHarness(BenchmarkSettings settings, Path directory, boolean profiling) throws IOException {
        this.settings = settings;
        this.directory = Files.createDirectories(directory);
        this.profiling = profiling;
    }

    /** Registers a resource to close at the end, in reverse order of registration, and returns it. */
    <T extends Closeable> T register(T resource) {
        resources.push(resource);
        return resource;
    }

    WorkloadProcess launch(WorkloadSpec spec) throws IOException {
        return launch(spec, DEFAULT_HEAP_MEGABYTES);
    }

    WorkloadProcess launch(WorkloadSpec spec, int heapMegabytes) throws IOException {
        List<String> options = new ArrayList<>(settings.jvmOptions());
        options.addAll(List.of("-Xms" + heapMegabytes + "m", "-Xmx" + heapMegabytes + "m"));
        if (profiling) {
            options.addAll(List.of(
                    "-XX:+UnlockDiagnosticVMOptions",
                    "-XX:+DebugNonSafepoints",
                    "-XX:StartFlightRecording=settings=profile,filename=" + directory.resolve(spec.name() + ".jfr")));
        }
        return register(new WorkloadProcess(spec, options, directory.resolve(spec.name() + ".log")));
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
     * Runs the trials of the variants that a benchmark compares, such as the component and a baseline. Each round runs
     * every variant once, and the variants take turns going first. Returns a list of results for each variant, without
     * the results of the warm-up rounds.
     */
    static <T> List<List<T>> interleave(BenchmarkSettings settings, List<? extends Trial<T>> variants)
            throws Exception {
        List<List<T>> results =
                variants.stream().<List<T>>map(variant -> new ArrayList<>()).toList();
        for (int round = 0; round < settings.warmUps() + settings.trials(); round++) {
            for (int step = 0; step < variants.size(); step++) {
                int variant = (round + step) % variants.size();
                T result = variants.get(variant).run();
                if (round >= settings.warmUps()) {
                    results.get(variant).add(result);
                }
            }
        }
        return results;
    }

    static <T> List<T> repeat(BenchmarkSettings settings, Trial<T> trial) throws Exception {
        return interleave(settings, List.of(trial)).get(0);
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

package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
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
final class Rig implements Closeable {
    /** One trial of one side. */
    @FunctionalInterface
    interface Trial<T> {
        T run() throws Exception;
    }

    private static final int USUAL_HEAP_MEGABYTES = 1024;

    final Effort effort;

    private final Path directory;
    private final boolean profiling;
    private final Deque<Closeable> opened = new ArrayDeque<>();

    Rig(Effort effort, Path directory, boolean profiling) throws IOException {
        this.effort = effort;
        this.directory = Files.createDirectories(directory);
        this.profiling = profiling;
    }

    <T extends Closeable> T keep(T resource) {
        opened.push(resource);
        return resource;
    }

    Gateway launch(Side side) throws IOException {
        return launch(side, USUAL_HEAP_MEGABYTES);
    }

    Gateway launch(Side side, int heapMegabytes) throws IOException {
        List<String> options = new ArrayList<>(effort.jvmOptions());
        options.addAll(List.of("-Xms" + heapMegabytes + "m", "-Xmx" + heapMegabytes + "m"));
        if (profiling) {
            options.addAll(List.of(
                    "-XX:+UnlockDiagnosticVMOptions",
                    "-XX:+DebugNonSafepoints",
                    "-XX:StartFlightRecording=settings=profile,filename=" + directory.resolve(side.name() + ".jfr")));
        }
        return keep(new Gateway(side, options, directory.resolve(side.name() + ".log")));
    }

    /** An empty folder beside the logs: the system's temporary one may be in memory, where a sync costs nothing. */
    Path scratch() throws IOException {
        Path folder = Files.createTempDirectory(directory, "scratch");
        keep(() -> FileUtil.removeDir(folder.toFile()));
        return folder;
    }

    /** Lets the sides take turns, with another going first each time, and gives each side's outcomes past its warm-up. */
    static <T> List<List<T>> interleave(Effort effort, List<? extends Trial<T>> sides) throws Exception {
        List<List<T>> outcomes =
                sides.stream().<List<T>>map(side -> new ArrayList<>()).toList();
        for (int round = 0; round < effort.warmUps() + effort.trials(); round++) {
            for (int turn = 0; turn < sides.size(); turn++) {
                int side = (round + turn) % sides.size();
                T outcome = sides.get(side).run();
                if (round >= effort.warmUps()) {
                    outcomes.get(side).add(outcome);
                }
            }
        }
        return outcomes;
    }

    static <T> List<T> repeat(Effort effort, Trial<T> trial) throws Exception {
        return interleave(effort, List.of(trial)).get(0);
    }

    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (Closeable resource : opened) {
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

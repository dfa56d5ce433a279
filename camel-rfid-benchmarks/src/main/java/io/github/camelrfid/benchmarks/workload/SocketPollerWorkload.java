package io.github.camelrfid.benchmarks.workload;

import io.github.camelrfid.benchmarks.baseline.SohSocketPoller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Runs a {@link SohSocketPoller} in a continuous loop and counts the reads. */
final class SocketPollerWorkload implements Workload {
    private final int port;
    private final ReadCounter counter;
    private Future<?> loop = CompletableFuture.completedFuture(null);
    private volatile boolean running;

    SocketPollerWorkload(int port, ReadCounter counter) {
        this.port = port;
        this.counter = counter;
    }

    @Override
    public void start() {
        running = true;
        loop = CompletableFuture.runAsync(this::poll, task -> new Thread(task, "poller").start());
    }

    private void poll() {
        try (SohSocketPoller poller = new SohSocketPoller(port)) {
            while (running) {
                counter.add(poller.poll().size());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void stop() throws ExecutionException, InterruptedException {
        running = false;
        loop.get();
    }
}

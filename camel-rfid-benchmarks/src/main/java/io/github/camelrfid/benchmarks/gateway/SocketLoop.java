package io.github.camelrfid.benchmarks.gateway;

import io.github.camelrfid.benchmarks.baseline.SocketPoller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Runs a {@link SocketPoller} without pause. */
final class SocketLoop implements Workload {
    private final int port;
    private final Tally tally;
    private Future<?> loop = CompletableFuture.completedFuture(null);
    private volatile boolean running;

    SocketLoop(int port, Tally tally) {
        this.port = port;
        this.tally = tally;
    }

    @Override
    public void start() {
        running = true;
        loop = CompletableFuture.runAsync(this::poll, task -> new Thread(task, "poller").start());
    }

    private void poll() {
        try (SocketPoller poller = new SocketPoller(port)) {
            while (running) {
                tally.add(poller.poll().size());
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

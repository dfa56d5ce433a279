package io.github.camelrfid.internal.link;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.camel.component.netty.NettyWorkerPoolBuilder;

/** Keeps what a link tells. */
final class Heard implements LinkListener {
    final CompletableFuture<Boolean> opened = new CompletableFuture<>();
    final CompletableFuture<String> closed = new CompletableFuture<>();
    final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();

    static Threads threads() {
        return new Threads(
                name -> Executors.defaultThreadFactory(),
                () -> new NettyWorkerPoolBuilder().withWorkerCount(1).build());
    }

    @Override
    public void opened() {
        opened.complete(true);
    }

    @Override
    public void received(byte[] bytes) {
        received.add(bytes);
    }

    @Override
    public void challenged() {}

    @Override
    public void closed(String reason) {
        closed.complete(reason);
    }
}

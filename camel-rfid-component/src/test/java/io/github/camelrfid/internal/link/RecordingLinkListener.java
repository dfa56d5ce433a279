package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.camel.component.netty.NettyWorkerPoolBuilder;

/** Records the events of a link, so that a test can wait for them. */
public final class RecordingLinkListener implements LinkListener {
    public final CompletableFuture<Boolean> opened = new CompletableFuture<>();
    public final CompletableFuture<String> closed = new CompletableFuture<>();
    public final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();

    public static SharedThreads newThreads() {
        return new SharedThreads(
                name -> Executors.defaultThreadFactory(),
                () -> new NettyWorkerPoolBuilder().withWorkerCount(1).build());
    }

    @Override
    public void onOpened() {
        opened.complete(true);
    }

    @Override
    public void onReceived(byte[] bytes) {
        received.add(bytes);
    }

    @Override
    public void onDuplicateConnection() {}

    @Override
    public void onClosed(String reason) {
        closed.complete(reason);
    }
}

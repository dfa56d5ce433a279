package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Queues the bytes, pauses and disconnects for one host, and delivers them in order. The thread that calls
 * {@link #flush} performs the delivery, and holds no lock of this queue while it calls the host.
 */
public final class SendQueue {

    /**
     * The queue's size limit, above which new data is dropped. This imitates a real reader, which loses replies if the
     * host does not read them.
     */
    private static final int MAX_BYTES = 16 << 20;

    private sealed interface Item {}

    @SuppressWarnings("ArrayRecordComponent") // Items are never compared.
    private record Data(byte[] bytes) implements Item {}

    private record Pause(Duration duration) implements Item {}

    private record Disconnect() implements Item {}

    private final LinkListener host;
    private final Deque<Item> items = new ArrayDeque<>();
    private int queuedBytes;
    private @Nullable Thread deliveringThread;
    private @Nullable Future<?> pause;
    private boolean closed;

    public SendQueue(LinkListener host) {
        this.host = host;
    }

    public synchronized void add(byte[] data) {
        if (!closed && queuedBytes < MAX_BYTES) {
            items.add(new Data(data));
            queuedBytes += data.length;
        }
    }

    public synchronized void addPause(Duration duration) {
        if (!closed && !duration.isZero()) {
            items.add(new Pause(duration));
        }
    }

    synchronized void addDisconnect() {
        if (!closed) {
            items.add(new Disconnect());
        }
    }

    public void flush() {
        for (Item item = claimNext(); item != null; item = claimNext()) {
            try {
                if (item instanceof Data data) {
                    host.received(data.bytes());
                } else {
                    disconnect();
                }
            } finally {
                release();
            }
        }
    }

    private synchronized @Nullable Item claimNext() {
        if (deliveringThread != null || pause != null) {
            return null;
        }
        Item item = items.poll();
        if (item instanceof Pause wait) {
            pause = SimulatorThreads.schedule(wait.duration(), this::resume);
            return null;
        }
        if (item instanceof Data data) {
            queuedBytes -= data.bytes().length;
        }
        deliveringThread = item == null ? null : Thread.currentThread();
        return item;
    }

    private synchronized void release() {
        deliveringThread = null;
        notifyAll();
    }

    private void resume() {
        synchronized (this) {
            pause = null;
            notifyAll();
        }
        flush();
    }

    synchronized boolean isBusy() {
        return !closed && (deliveringThread != null || pause != null);
    }

    /**
     * Waits while another thread is delivering bytes to the host, or while a queued delay has not elapsed. An interrupt
     * ends the wait.
     */
    synchronized void awaitIdle() {
        try {
            while (isBusy() && !Thread.currentThread().equals(deliveringThread)) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Closes the link immediately and notifies the host. */
    void disconnect() {
        if (close()) {
            host.disconnected();
        }
    }

    /** Discards the queued items, and returns whether the link was still open. */
    public synchronized boolean close() {
        boolean wasOpen = !closed;
        closed = true;
        items.clear();
        if (pause != null) {
            pause.cancel(false);
        }
        notifyAll();
        return wasOpen;
    }
}

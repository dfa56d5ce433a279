package io.github.camelrfid.internal.link;

import java.io.IOException;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** A link over a local device, which a worker opens, reads and closes. */
public abstract class LocalDeviceLink implements Link {
    /** Linux lets two links open one HID device, and jSerialComm says of a port that is open here that it is missing. */
    private static final Map<String, LocalDeviceLink> OWNERS = new ConcurrentHashMap<>();

    public final Executor workers;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final Queue<CompletableFuture<Boolean>> awaitedReads = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    public LocalDeviceLink(Executor workers) {
        this.workers = workers;
    }

    /** The system's name for the device now. A replug may change it. */
    public abstract String findDevicePath() throws IOException;

    /**
     * Opens the device, passes its bytes on while {@link #isRunning}, and closes it. No other link can open the device until
     * this method returns, and by then no write may be running.
     */
    public abstract void runDevice(String path, LinkListener listener) throws IOException;

    /** Drops the frames that have not been handed to the device yet. It must not block. */
    public abstract void discardUnsent();

    /** What to do when the device's native library does not load. */
    public abstract String describeLoadFailure(LinkageError failure);

    @Override
    public final void open(LinkListener listener) {
        workers.execute(() -> {
            try {
                claimAndRun(findDevicePath(), listener);
            } catch (IOException e) {
                listener.onClosed(String.valueOf(e.getMessage()));
            } catch (LinkageError e) {
                listener.onClosed(describeLoadFailure(e));
            } catch (RuntimeException e) {
                listener.onClosed(e.toString());
            } finally {
                ended.complete(true);
            }
        });
    }

    private void claimAndRun(String path, LinkListener listener) throws IOException {
        LocalDeviceLink owner = OWNERS.putIfAbsent(path, this);
        if (owner != null && owner.closed) {
            throw new IOException(
                    "the previous connection to " + path + " is still closing; if this continues, replug the device");
        }
        if (owner != null) {
            throw new IOException("another endpoint has the device " + path
                    + " open; give all its endpoints the same address, in one component");
        }
        try {
            runDevice(path, listener);
        } finally {
            OWNERS.remove(path);
        }
    }

    /** The system buffers input while the reading thread is delayed. This completes at the next {@link #onInputEmpty}. */
    @Override
    public Future<?> nextRead() {
        CompletableFuture<Boolean> read = new CompletableFuture<>();
        awaitedReads.add(read);
        return CompletableFuture.anyOf(read, ended);
    }

    public final boolean isReadAwaited() {
        return !awaitedReads.isEmpty();
    }

    /** Reports that all input that the system has received has been passed on. */
    public final void onInputEmpty() {
        for (CompletableFuture<Boolean> read = awaitedReads.poll(); read != null; read = awaitedReads.poll()) {
            read.complete(true);
        }
    }

    public final boolean isClosed() {
        return closed;
    }

    public final boolean isRunning() {
        return !closed && !Thread.currentThread().isInterrupted();
    }

    @Override
    public final Future<?> close() {
        closed = true;
        discardUnsent();
        return ended;
    }
}

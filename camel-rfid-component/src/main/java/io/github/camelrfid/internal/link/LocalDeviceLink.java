package io.github.camelrfid.internal.link;

import java.io.IOException;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The base class of serial and USB links. One worker thread opens the device, reads from it in a loop, and closes it.
 */
public abstract class LocalDeviceLink implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(LocalDeviceLink.class);
    /**
     * Maps each open device path to the link that uses it, so that a second link to the same device gets a clear error.
     * The device libraries are no help here. On Linux, opening a HID device twice succeeds. If this JVM opens a serial
     * port twice, jSerialComm reports that the port does not exist.
     */
    private static final Map<String, LocalDeviceLink> OWNERS = new ConcurrentHashMap<>();

    protected final Executor workers;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final Queue<CompletableFuture<Boolean>> awaitedReads = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    protected LocalDeviceLink(Executor workers) {
        this.workers = workers;
    }

    /**
     * Returns the operating system's current path of the device. The path can change when the device is plugged in
     * again.
     */
    protected abstract String findDevicePath() throws IOException;

    /**
     * Opens the device, passes its input to the listener while {@link #isRunning} is true, and closes the device. No
     * other link can open the device until this method returns. When it returns, no write may still be running.
     */
    protected abstract void runDevice(String path, LinkListener listener) throws IOException;

    /** Discards the frames that have not been passed to the device yet. This method must not block. */
    protected abstract void discardUnsent();

    /** Returns the reason and remedy to show when the device's native library fails to load. */
    protected abstract String describeLoadFailure(LinkageError failure);

    @Override
    public final void open(LinkListener listener) {
        workers.execute(() -> {
            try {
                findAndRun(listener);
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

    private void findAndRun(LinkListener listener) throws IOException {
        String path;
        try {
            path = findDevicePath();
        } catch (IOException e) {
            listener.onRefused(String.valueOf(e.getMessage()));
            return;
        }
        claimAndRun(path, listener);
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
            LOG.debug("Opening the device {}", path);
            runDevice(path, listener);
        } finally {
            OWNERS.remove(path);
        }
    }

    /**
     * Returns a future that completes when the reading thread next finds the operating system's input buffer empty (see
     * {@link #onInputEmpty}), or when the link ends. Until then, received bytes may still be waiting in that buffer.
     */
    @Override
    public Future<?> nextRead() {
        CompletableFuture<Boolean> read = new CompletableFuture<>();
        awaitedReads.add(read);
        return CompletableFuture.anyOf(read, ended);
    }

    protected final boolean isReadAwaited() {
        return !awaitedReads.isEmpty();
    }

    /**
     * Signals that the operating system's input buffer is empty, and that its content has been passed to the listener.
     */
    protected final void onInputEmpty() {
        for (CompletableFuture<Boolean> read = awaitedReads.poll(); read != null; read = awaitedReads.poll()) {
            read.complete(true);
        }
    }

    protected final boolean isClosed() {
        return closed;
    }

    protected final boolean isRunning() {
        return !closed && !Thread.currentThread().isInterrupted();
    }

    @Override
    public final Future<?> close() {
        closed = true;
        discardUnsent();
        return ended;
    }
}

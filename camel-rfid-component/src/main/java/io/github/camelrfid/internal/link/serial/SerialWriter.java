package io.github.camelrfid.internal.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames to an open serial port in order. It writes on a worker thread, because a stalled line can block a
 * write.
 */
final class SerialWriter {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /**
     * How long RTS stays on after the calculated end of a transmission. A USB adapter starts sending with a small
     * delay, so the transmission really ends later than calculated.
     */
    private static final long RTS_MARGIN_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /**
     * The most bytes in one write. This many fit into the operating system's output buffer, so the write does not
     * block. A blocked write could not be cancelled.
     */
    private static final int CHUNK_BYTES = 1024;

    private final SerialPort port;
    private final SerialSpec spec;
    private final Executor workers;
    private final Queue<byte[]> unsent = new ArrayDeque<>();

    /** Held while a worker uses the port. */
    private final ReentrantLock portLock = new ReentrantLock();

    private boolean scheduled;
    private volatile boolean stopped;
    private volatile boolean failed;

    SerialWriter(SerialPort port, SerialSpec spec, Executor workers) {
        this.port = port;
        this.spec = spec;
        this.workers = workers;
    }

    void write(byte[] frame) {
        synchronized (this) {
            if (stopped) {
                return;
            }
            unsent.add(frame);
            if (scheduled) {
                return;
            }
            scheduled = true;
        }
        workers.execute(this::sendQueued);
    }

    boolean hasFailed() {
        return failed;
    }

    /** Discards the queued frames and all later ones. A write that has already begun may still be running. */
    synchronized void stop() {
        stopped = true;
        unsent.clear();
    }

    boolean isWriting() {
        return portLock.isLocked();
    }

    /** After {@link #stop}, waits at most {@code millis} for the running write to return. */
    void awaitIdle(long millis) {
        try {
            if (portLock.tryLock(millis, TimeUnit.MILLISECONDS)) {
                portLock.unlock();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** After {@link #stop}, waits until the running write has returned. */
    @SuppressWarnings("LockNotBeforeTry") // Nothing runs between locking and unlocking.
    void awaitIdle() {
        portLock.lock();
        portLock.unlock();
    }

    private void sendQueued() {
        portLock.lock();
        try {
            for (byte[] frame = next(); frame != null; frame = next()) {
                if (isActive() && !send(frame)) {
                    failed = true;
                    stop();
                }
            }
        } finally {
            portLock.unlock();
        }
    }

    private synchronized byte @Nullable [] next() {
        scheduled = !unsent.isEmpty();
        return unsent.poll();
    }

    private boolean send(byte[] frame) {
        if (spec.lines().rts() != ModemLines.Rts.WHILE_SENDING) {
            return writeFully(frame);
        }
        port.setRTS();
        try {
            // Serial drivers report an empty buffer while the last bytes are still in the hardware, so the end of the
            // transmission is calculated from the baud rate.
            Deadline sent = MonotonicClock.SYSTEM.deadlineAfter(
                    Duration.ofNanos(spec.settings().transmissionNanos(frame.length) + RTS_MARGIN_NANOS));
            boolean written = writeFully(frame);
            while (isActive() && !sent.isExpired()) {
                LockSupport.parkNanos(Math.min(POLL_NANOS, sent.remainingNanos()));
            }
            awaitEmptyBuffer();
            return written;
        } finally {
            port.clearRTS();
        }
    }

    /**
     * Writes the frame in chunks, and returns false if a write fails. jSerialComm's write normally sends all bytes, so
     * a smaller count, which may be 0, means an error.
     */
    private boolean writeFully(byte[] frame) {
        for (int offset = 0; offset < frame.length && isActive(); offset += CHUNK_BYTES) {
            int count = Math.min(CHUNK_BYTES, frame.length - offset);
            // Write only into an empty output buffer, so that the write cannot block. A blocked write cannot be
            // cancelled: closing the port clears the buffer, and the write then continues and sends its bytes.
            awaitEmptyBuffer();
            if (isActive() && port.writeBytes(frame, count, offset) != count) {
                return false;
            }
        }
        return true;
    }

    private void awaitEmptyBuffer() {
        while (isActive() && port.bytesAwaitingWrite() > 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private boolean isActive() {
        return !stopped && !Thread.currentThread().isInterrupted();
    }
}

package io.github.camelrfid.internal.link;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** A HID interface, which one thread opens, reads, writes and closes. */
final class UsbLink implements Link {
    /** Also the longest that a request waits for the thread. */
    private static final int READ_TIMEOUT_MILLIS = 5;
    /** A reader may miss what is written at once, and may still hold a reply to the last program that used it. */
    private static final Duration SETTLING = Duration.ofMillis(100);

    private static final String UNPLUGGED = "the USB device has gone; was it unplugged?";
    /** The system would let two links open one device, and hand each the other's replies. */
    private static final Set<String> PATHS_IN_USE = ConcurrentHashMap.newKeySet();

    private final UsbSpec spec;
    private final Executor workers;
    private final Queue<byte[]> unsent = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile boolean closed;

    UsbLink(UsbSpec spec, Executor workers) {
        this.spec = spec;
        this.workers = workers;
    }

    @Override
    public void open(LinkListener listener) {
        workers.execute(() -> {
            try {
                claim(spec.chooseFrom(Hid.list()), listener);
            } catch (IOException e) {
                listener.closed(String.valueOf(e.getMessage()));
            } catch (RuntimeException | LinkageError e) {
                listener.closed(e.toString());
            } finally {
                ended.complete(true);
            }
        });
    }

    private void claim(UsbDevice device, LinkListener listener) throws IOException {
        if (!PATHS_IN_USE.add(device.path())) {
            throw new IOException("another endpoint has the USB device " + device.address()
                    + " open; give all its endpoints the same address, in one component");
        }
        try (Hid hid = Hid.open(device).orElseThrow(() -> new IOException(spec.notPermitted(device)))) {
            use(hid, listener);
        } finally {
            PATHS_IN_USE.remove(device.path());
        }
    }

    private void use(Hid hid, LinkListener listener) throws IOException {
        long settled = System.nanoTime() + SETTLING.toNanos();
        while (running() && System.nanoTime() - settled < 0) {
            receive(hid, listener);
        }
        listener.opened();
        while (running()) {
            byte[] report = unsent.poll();
            if (report == null) {
                receive(hid, listener);
            } else if (!hid.write(report)) {
                throw new IOException(UNPLUGGED);
            }
        }
    }

    private boolean running() {
        return !closed && !Thread.currentThread().isInterrupted();
    }

    private void receive(Hid hid, LinkListener listener) throws IOException {
        byte[] report = new byte[ReportFormat.REPORT_BYTES];
        int size = hid.read(report, READ_TIMEOUT_MILLIS);
        if (size < 0) {
            throw new IOException(UNPLUGGED);
        }
        byte[] bytes = size == 0 ? new byte[0] : spec.format().unpack(Arrays.copyOf(report, size));
        if (bytes.length > 0) {
            listener.received(bytes);
        }
    }

    @Override
    public void write(byte[] frame) {
        spec.format().pack(frame).forEach(report -> unsent.add(Arrays.copyOf(report, ReportFormat.REPORT_BYTES)));
    }

    @Override
    public Future<?> close() {
        closed = true;
        return ended;
    }
}

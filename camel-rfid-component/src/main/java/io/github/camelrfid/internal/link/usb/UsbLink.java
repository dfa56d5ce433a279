package io.github.camelrfid.internal.link.usb;

import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LocalDeviceLink;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** A HID interface, which one thread opens, reads, writes and closes. */
final class UsbLink extends LocalDeviceLink {
    /** Also the longest that a request waits for the thread. */
    private static final int READ_TIMEOUT_MILLIS = 5;
    /** A reader may miss what is written at once, and may still hold a reply to the last program that used it. */
    private static final Duration SETTLING = Duration.ofMillis(100);

    /** Linux and Windows buffer at most this many input reports for each open device. */
    private static final int BUFFERED_REPORTS = 64;

    private static final String UNPLUGGED = "the USB device has gone; was it unplugged?";

    private final UsbSpec spec;
    private final Queue<byte[]> unsent = new ConcurrentLinkedQueue<>();

    UsbLink(UsbSpec spec, Executor workers) {
        super(workers);
        this.spec = spec;
    }

    @Override
    public String findDevicePath() throws IOException {
        return spec.chooseFrom(UsbDevice.list()).path();
    }

    @Override
    public void runDevice(String path, LinkListener listener) throws IOException {
        try (HidHandle hid = HidHandle.open(path).orElseThrow(() -> new IOException(spec.describeOpenFailure(path)))) {
            long settled = System.nanoTime() + SETTLING.toNanos();
            while (isRunning() && System.nanoTime() - settled < 0) {
                receive(hid, listener);
            }
            listener.onOpened();
            while (isRunning()) {
                byte[] report = unsent.poll();
                if (report == null) {
                    receive(hid, listener);
                } else if (!hid.write(report)) {
                    throw new IOException(UNPLUGGED);
                }
            }
            // Closing discards the reports that the system has already received.
            int remaining = BUFFERED_REPORTS;
            while (remaining > 0 && receive(hid, listener)) {
                remaining--;
            }
        }
    }

    @Override
    public void discardUnsent() {
        unsent.clear();
    }

    @Override
    public String describeLoadFailure(LinkageError failure) {
        return UsbDevice.describeLoadFailure(failure);
    }

    /** Returns whether a report arrived. */
    private boolean receive(HidHandle hid, LinkListener listener) throws IOException {
        byte[] report = new byte[HidReportCodec.REPORT_BYTES];
        int size = hid.read(report, READ_TIMEOUT_MILLIS);
        if (size < 0) {
            throw new IOException(UNPLUGGED);
        }
        byte[] bytes = size == 0 ? new byte[0] : spec.reportCodec().unpack(Arrays.copyOf(report, size));
        if (bytes.length > 0) {
            listener.onReceived(bytes);
        }
        if (size == 0) {
            onInputEmpty();
        }
        return size > 0;
    }

    @Override
    public void write(byte[] frame) {
        if (isClosed()) {
            return;
        }
        spec.reportCodec()
                .pack(frame)
                .forEach(report -> unsent.add(Arrays.copyOf(report, HidReportCodec.REPORT_BYTES)));
    }
}

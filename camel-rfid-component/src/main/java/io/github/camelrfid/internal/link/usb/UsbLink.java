package io.github.camelrfid.internal.link.usb;

import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LocalDeviceLink;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A link over a USB HID interface. A single thread opens, reads, writes and closes the device. */
final class UsbLink extends LocalDeviceLink {
    /**
     * How long one read from the device blocks. The same thread reads and writes, so a request can wait this long
     * before it is sent.
     */
    private static final int READ_TIMEOUT_MILLIS = 5;
    /**
     * The delay between opening the device and sending the first request. A reader can miss a request that is sent
     * immediately. It may also first deliver an old reply that was meant for the program that used the reader before.
     */
    private static final Duration STARTUP_DELAY = Duration.ofMillis(100);

    /** Linux and Windows buffer at most this many input reports for each open device. */
    private static final int BUFFERED_REPORTS = 64;

    private static final String UNPLUGGED = "the USB device has disappeared; check whether it was unplugged";

    private final UsbLinkSpec spec;
    private final MonotonicClock clock;
    private final Queue<byte[]> unsent = new ConcurrentLinkedQueue<>();

    UsbLink(UsbLinkSpec spec, SharedThreads threads) {
        super(threads.workers());
        this.clock = threads.clock();
        this.spec = spec;
    }

    @Override
    protected String findDevicePath() throws IOException {
        return spec.chooseFrom(UsbDevice.list()).path();
    }

    @Override
    protected void runDevice(String path, LinkListener listener) throws IOException {
        try (HidHandle hid = HidHandle.open(path).orElseThrow(() -> new IOException(spec.describeOpenFailure(path)))) {
            Deadline ready = clock.deadlineAfter(STARTUP_DELAY);
            while (isRunning() && !ready.isExpired()) {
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
            // Pass on the reports that the operating system has already received, because closing discards them.
            int remaining = BUFFERED_REPORTS;
            while (remaining > 0 && receive(hid, listener)) {
                remaining--;
            }
        }
    }

    @Override
    protected void discardUnsent() {
        unsent.clear();
    }

    @Override
    protected String describeLoadFailure(LinkageError failure) {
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

package io.github.camelrfid.internal.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LocalDeviceLink;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A link over a serial port. It reads with short timeouts instead of using jSerialComm's data listener, because closing
 * a port that has a listener can hang.
 */
final class SerialLink extends LocalDeviceLink {
    private static final String UNPLUGGED = "the port has disappeared; check whether the adapter was unplugged";
    private static final long WRITE_GRACE_MILLIS = 500;

    private final SerialSpec spec;
    private volatile @Nullable SerialWriter writer;

    /** Holds the serial port while the reading thread is waiting for input, and is null at all other times. */
    private volatile @Nullable SerialPort waitingOn;

    SerialLink(SerialSpec spec, Executor workers) {
        super(workers);
        this.spec = spec;
    }

    @Override
    protected String findDevicePath() throws IOException {
        return SerialPorts.resolvePath(spec.port());
    }

    @Override
    protected void runDevice(String device, LinkListener listener) throws IOException {
        SerialPort port = SerialPorts.open(device, spec);
        SerialWriter output = new SerialWriter(port, spec, workers);
        try {
            writer = output;
            listener.onOpened();
            byte[] buffer = new byte[4096];
            while (isRunning()) {
                waitingOn = port;
                if (isReadAwaited() && port.bytesAvailable() <= 0) {
                    onInputEmpty();
                }
                int count = port.readBytes(buffer, buffer.length);
                waitingOn = null;
                if (count > 0) {
                    listener.onReceived(Arrays.copyOf(buffer, count));
                } else if (count < 0 || output.hasFailed() || !device.equals(findDevicePath())) {
                    throw new IOException(UNPLUGGED);
                }
            }
            receiveRemaining(port, listener);
        } finally {
            closePort(port, output);
        }
    }

    /**
     * Returns a future that completes when all buffered input has been passed to the listener. If the port has no
     * input, the future completes at once instead of after the read timeout.
     */
    @Override
    public Future<?> nextRead() {
        Future<?> read = super.nextRead();
        SerialPort port = waitingOn;
        // Complete the future now if the port's buffer is empty and the reading thread is idle (waitingOn is set).
        // Check waitingOn a second time after checking the buffer. The reading thread may just have emptied the buffer,
        // and may not have passed those bytes to the listener yet.
        if (port != null && port.bytesAvailable() <= 0 && waitingOn != null) {
            onInputEmpty();
        }
        return read;
    }

    /** Passes on the input that is still buffered, because closing the port discards it. */
    private static void receiveRemaining(SerialPort port, LinkListener listener) {
        byte[] remaining = new byte[Math.max(0, port.bytesAvailable())];
        int count = remaining.length == 0 ? 0 : port.readBytes(remaining, remaining.length);
        if (count > 0) {
            listener.onReceived(Arrays.copyOf(remaining, count));
        }
    }

    /** Closes the port and discards all unsent bytes. */
    private static void closePort(SerialPort port, SerialWriter output) {
        output.stop();
        if (output.isWriting()) {
            // A write may be blocked because the output buffer is full. Closing the port would empty the buffer and
            // unblock the write, whose bytes would then still be sent. So empty the buffer first, and let the write put
            // its remaining bytes there. Closing the port then discards them. On a pseudo-terminal, the write is
            // unblocked only when the port's settings are applied again.
            port.flushIOBuffers();
            SerialPorts.applyTimeouts(port);
            output.awaitIdle(WRITE_GRACE_MILLIS);
        }
        // Closing discards the bytes in the output buffer, and does not wait until they are sent.
        port.closePort();
        // Wait for a running write to end. jSerialComm keeps one native handle for each device path, so a write that is
        // still retrying would send its old bytes once the port is reopened.
        output.awaitIdle();
    }

    @Override
    protected String describeLoadFailure(LinkageError failure) {
        return "the serial library did not load (" + TextUtils.printable(failure.toString())
                + "); set the system property java.io.tmpdir to a writable folder that is not mounted noexec";
    }

    @Override
    public void write(byte[] frame) {
        SerialWriter output = writer;
        if (output != null && !isClosed()) {
            output.write(frame);
        }
    }

    @Override
    protected void discardUnsent() {
        SerialWriter output = writer;
        if (output != null) {
            output.stop();
        }
    }
}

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

/** A serial port, read with short timeouts: closing one under jSerialComm's listener can hang. */
final class SerialLink extends LocalDeviceLink {
    private static final String UNPLUGGED = "the port has gone; was the adapter unplugged?";
    private static final long WRITE_GRACE_MILLIS = 500;

    private final SerialSpec spec;
    private volatile @Nullable SerialWriter writer;

    /** The port while the reading thread waits for input, otherwise null. */
    private volatile @Nullable SerialPort waitingOn;

    SerialLink(SerialSpec spec, Executor workers) {
        super(workers);
        this.spec = spec;
    }

    @Override
    public String findDevicePath() throws IOException {
        return SerialPorts.resolvePath(spec.port());
    }

    @Override
    public void runDevice(String device, LinkListener listener) throws IOException {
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

    /** Completes at once on an idle port, instead of after the read timeout. */
    @Override
    public Future<?> nextRead() {
        Future<?> read = super.nextRead();
        SerialPort port = waitingOn;
        // The second check notices a reading thread that has just taken the input and not yet passed it on.
        if (port != null && port.bytesAvailable() <= 0 && waitingOn != null) {
            onInputEmpty();
        }
        return read;
    }

    /** Closing clears the input buffer together with the output buffer. */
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
            // A blocked write must finish first, or it would refill the buffer that closePort has just cleared.
            // Clearing
            // the buffer makes room for that write. On a pseudo-terminal, only applying settings then wakes the write.
            port.flushIOBuffers();
            SerialPorts.applyTimeouts(port);
            output.awaitIdle(WRITE_GRACE_MILLIS);
        }
        // This clears the output buffer, and does not drain it.
        port.closePort();
        // jSerialComm keeps one native handle for each path, so a write that is still retrying would use the next
        // link's.
        output.awaitIdle();
    }

    @Override
    public String describeLoadFailure(LinkageError failure) {
        return "the serial library did not load (" + TextUtils.printable(failure.toString())
                + "); name a folder that may be written, and is not mounted noexec, in the system property java.io.tmpdir";
    }

    @Override
    public void write(byte[] frame) {
        SerialWriter output = writer;
        if (output != null && !isClosed()) {
            output.write(frame);
        }
    }

    @Override
    public void discardUnsent() {
        SerialWriter output = writer;
        if (output != null) {
            output.stop();
        }
    }
}

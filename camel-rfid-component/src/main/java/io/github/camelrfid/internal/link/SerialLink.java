package io.github.camelrfid.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A serial port, read on a thread of its own with short timeouts: closing one under jSerialComm's listener can hang. */
final class SerialLink implements Link {

    private static final boolean WINDOWS = File.separatorChar == '\\';
    private static final int READ_TIMEOUT_MILLIS = 100;
    private static final String UNPLUGGED = "the port has gone; was the adapter unplugged?";

    private final SerialSpec spec;
    private final Executor workers;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(true);
    private volatile @Nullable SerialPort port;
    private volatile boolean closed;
    private volatile boolean writeFailed;

    SerialLink(SerialSpec spec, Executor workers) {
        this.spec = spec;
        this.workers = workers;
    }

    @Override
    public void open(LinkListener listener) {
        workers.execute(() -> {
            try {
                use(device(), listener);
            } catch (IOException e) {
                listener.closed(String.valueOf(e.getMessage()));
            } catch (LinkageError e) {
                listener.closed("the serial library did not load (" + e + "); where the temporary folder is mounted"
                        + " noexec, name another in the system property jSerialComm.library.path");
            } catch (RuntimeException e) {
                listener.closed(e.toString());
            } finally {
                ended.complete(true);
            }
        });
    }

    private void use(String device, LinkListener listener) throws IOException {
        SerialPort opened = openPort(device);
        OpenPorts.opened();
        try {
            port = opened;
            listener.opened();
            byte[] buffer = new byte[4096];
            while (!closed) {
                int count = opened.readBytes(buffer, buffer.length);
                if (count > 0) {
                    listener.received(Arrays.copyOf(buffer, count));
                } else if (count < 0 || writeFailed || !device.equals(device())) {
                    throw new IOException(UNPLUGGED);
                }
            }
        } finally {
            Threads.await(lastWrite());
            opened.closePort();
            OpenPorts.closed();
        }
    }

    /** What the name points to now. Given a missing path, jSerialComm would open a namesake under /dev. */
    private String device() throws IOException {
        if (WINDOWS) {
            return spec.port();
        }
        Path path = Path.of(spec.port());
        try {
            return (path.getParent() == null ? Path.of("/dev").resolve(path) : path)
                    .toRealPath()
                    .toString();
        } catch (NoSuchFileException e) {
            throw new IOException(explain(2), e);
        } catch (AccessDeniedException e) {
            throw new IOException(explain(13), e);
        }
    }

    private SerialPort openPort(String device) throws IOException {
        SerialSettings settings = spec.settings();
        SerialPort opening = SerialPort.getCommPort(device);
        opening.setComPortParameters(
                settings.baudRate(),
                settings.dataBits(),
                settings.stopBits() == 1 ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
                switch (settings.parity()) {
                    case NONE -> SerialPort.NO_PARITY;
                    case ODD -> SerialPort.ODD_PARITY;
                    case EVEN -> SerialPort.EVEN_PARITY;
                });
        opening.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
        if (!opening.openPort(0)) {
            int error = opening.getLastErrorCode();
            // Windows says "access denied" of a port that is in use.
            throw new IOException(explain(WINDOWS && error == 5 ? 16 : error));
        }
        return opening;
    }

    static String explain(int errno) {
        return switch (errno) {
            case 2, 6, 19 -> "the port does not exist; plug the adapter in, or list the ports with 'rfid probe'";
            case 11, 16, 35 -> "the port is busy; close the other program that uses it";
            case 1, 13 -> "the port is not permitted; add this user to its group (dialout on Debian) and log in again";
            case 21, 25 -> "this is no serial port; list the ports with 'rfid probe'";
            default -> "the port cannot be opened with these settings (system error " + errno + ")";
        };
    }

    /** On a worker, as a stalled line can block a write. */
    @Override
    public synchronized void write(byte[] frame) {
        SerialPort opened = Objects.requireNonNull(port);
        writing = writing.thenRunAsync(() -> writeWhole(opened, frame), workers);
    }

    private void writeWhole(SerialPort opened, byte[] frame) {
        for (int sent = 0; sent < frame.length && !closed && !writeFailed; ) {
            int count = opened.writeBytes(frame, frame.length - sent, sent);
            writeFailed = count < 0;
            sent += count;
        }
    }

    private synchronized Future<?> lastWrite() {
        closed = true;
        return writing;
    }

    @Override
    public Future<?> close() {
        closed = true;
        return ended;
    }
}

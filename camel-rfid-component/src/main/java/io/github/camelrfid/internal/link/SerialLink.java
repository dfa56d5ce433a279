package io.github.camelrfid.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A serial port, read with short timeouts: closing one under jSerialComm's listener can hang. */
final class SerialLink extends DeviceLink {
    private static final String UNPLUGGED = "the port has gone; was the adapter unplugged?";

    private final SerialSpec spec;
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(true);
    private @Nullable SerialPort port;
    private volatile boolean writeFailed;

    SerialLink(SerialSpec spec, Executor workers) {
        super(workers);
        this.spec = spec;
    }

    @Override
    String locate() throws IOException {
        return SerialPorts.locate(spec.port());
    }

    @Override
    void use(String device, LinkListener listener) throws IOException {
        SerialPort opened = SerialPorts.open(device, spec.settings());
        try {
            startWriting(opened);
            listener.opened();
            byte[] buffer = new byte[4096];
            while (running()) {
                int count = opened.readBytes(buffer, buffer.length);
                if (count > 0) {
                    listener.received(Arrays.copyOf(buffer, count));
                } else if (count < 0 || writeFailed || !device.equals(locate())) {
                    throw new IOException(UNPLUGGED);
                }
            }
        } finally {
            Threads.await(stopWriting());
            SerialPorts.close(opened);
        }
    }

    @Override
    String explain(LinkageError failure) {
        return "the serial library did not load (" + Texts.printable(failure.toString())
                + "); name a folder that may be written, and is not mounted noexec, in the system property java.io.tmpdir";
    }

    /** On a worker, as a stalled line can block a write. */
    @Override
    public synchronized void write(byte[] frame) {
        SerialPort opened = port;
        if (opened != null) {
            writing = writing.thenRunAsync(() -> send(opened, frame), workers);
        }
    }

    /** jSerialComm goes on until all is written, and tells of an error by a short count, which may be 0. */
    private void send(SerialPort opened, byte[] frame) {
        if (running() && !writeFailed) {
            writeFailed = opened.writeBytes(frame, frame.length) < frame.length;
        }
    }

    private synchronized void startWriting(SerialPort opened) {
        port = opened;
    }

    private synchronized Future<?> stopWriting() {
        port = null;
        return writing;
    }
}

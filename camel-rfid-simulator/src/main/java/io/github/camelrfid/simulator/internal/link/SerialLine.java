package io.github.camelrfid.simulator.internal.link;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.internal.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;

/** Serves a device on a pseudo-terminal, on one thread, whenever some program has the port open. */
public final class SerialLine {

    private static final Duration LOOK_AGAIN = Duration.ofMillis(10);

    private final Pty pty;
    private final Function<Host, Attachment> device;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread;

    private SerialLine(Pty pty, Function<Host, Attachment> device) {
        this.pty = pty;
        this.device = device;
        this.thread = Threads.start("pty-" + pty.path().getFileName(), this::serve);
    }

    public static SerialLine open(Function<Host, Attachment> device) {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            throw new UnsupportedOperationException(
                    "A simulated serial port needs Linux; serve the reader on TCP instead");
        }
        try {
            return new SerialLine(Pty.open(), device);
        } catch (NoClassDefFoundError e) {
            throw new IllegalStateException(
                    "A simulated serial port needs JNA: add the dependency net.java.dev.jna:jna", e);
        }
    }

    public Path path() {
        return pty.path();
    }

    public void close() {
        closed.countDown();
        Threads.join(thread);
    }

    private boolean isOpen() {
        return closed.getCount() > 0;
    }

    private void serve() {
        try {
            do {
                if (pty.inUse()) {
                    serveOneProgram();
                }
            } while (!Threads.await(closed, LOOK_AGAIN));
        } finally {
            closed.countDown();
            pty.close();
        }
    }

    private void serveOneProgram() {
        Tap tap = new Tap(device, bytes -> pty.write(bytes, this::isOpen));
        try {
            while (isOpen() && pty.inUse()) {
                tap.connect();
                byte[] bytes = pty.read();
                if (bytes.length > 0) {
                    tap.write(bytes);
                }
            }
        } finally {
            tap.close();
        }
    }
}

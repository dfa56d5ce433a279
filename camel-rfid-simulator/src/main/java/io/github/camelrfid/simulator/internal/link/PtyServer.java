package io.github.camelrfid.simulator.internal.link;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.SimulatorThreads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;

/** Relays bytes between a device and a pseudo-terminal whenever a program has the port open. It uses one thread. */
public final class PtyServer {

    private static final Duration POLL_INTERVAL = Duration.ofMillis(10);

    private final PseudoTerminalMaster pty;
    private final Function<LinkListener, HostToDeviceLink> device;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread;

    private PtyServer(PseudoTerminalMaster pty, Function<LinkListener, HostToDeviceLink> device) {
        this.pty = pty;
        this.device = device;
        this.thread = SimulatorThreads.start("pty-" + pty.path().getFileName(), this::serve);
    }

    public static PtyServer open(Function<LinkListener, HostToDeviceLink> device) {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            throw new UnsupportedOperationException(
                    "A simulated serial port needs Linux; serve the reader on TCP instead");
        }
        try {
            return new PtyServer(PseudoTerminalMaster.open(), device);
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
        SimulatorThreads.join(thread);
    }

    private boolean isOpen() {
        return closed.getCount() > 0;
    }

    private void serve() {
        try {
            do {
                if (pty.isInUse()) {
                    serveOneProgram();
                }
            } while (!SimulatorThreads.await(closed, POLL_INTERVAL));
        } finally {
            closed.countDown();
            pty.close();
        }
    }

    private void serveOneProgram() {
        ReconnectingLink link = new ReconnectingLink(device, bytes -> pty.write(bytes, this::isOpen));
        try {
            while (isOpen() && pty.isInUse()) {
                link.connect();
                byte[] bytes = pty.read();
                if (bytes.length > 0) {
                    link.write(bytes);
                }
            }
        } finally {
            link.close();
        }
    }
}

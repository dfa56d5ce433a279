package io.github.camelrfid.simulator;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import javax.net.ssl.SSLContext;

/** What a host can be linked to: a reader, a bus of readers, or a recording of one. */
public abstract sealed class SimulatedDevice permits SimulatedReader, Rs485Bus, Replay {

    private final Set<Runnable> powerListeners = new CopyOnWriteArraySet<>();

    SimulatedDevice() {}

    /** Returns {@code soh}, {@code mm} or {@code rrhf}. */
    public abstract String protocol();

    /**
     * Opens a link in this process.
     *
     * @throws IllegalStateException if the reader is powered off
     */
    public abstract Attachment attach(Host host);

    /** Listens on 127.0.0.1, on a port that the system chooses. */
    public final TcpServer serveTcp() {
        return serveTcp(0);
    }

    /** Listens on this port of 127.0.0.1. */
    public final TcpServer serveTcp(int port) {
        return new TcpServer(this, port, null);
    }

    /** Listens on 127.0.0.1 as a serial gateway with TLS does, with the key and certificate of this context. */
    public final TcpServer serveTls(SSLContext context) {
        return new TcpServer(this, 0, context);
    }

    /** Calls a host that listens on this port of 127.0.0.1, and calls again whenever the link ends. */
    public final Dialer dial(int port) {
        return dial(port, "127.0.0.1");
    }

    /** Calls from a loopback address such as {@code 127.0.0.7}, by which a host tells readers apart. */
    public final Dialer dial(int port, String sourceAddress) {
        return new Dialer(this, port, sourceAddress);
    }

    /** Appears as a serial port. Needs Linux, and JNA on the class path. */
    public final PseudoTerminal openPty() {
        return new PseudoTerminal(this, null);
    }

    /** Appears as a serial port under a symbolic link, which stays the same when the port is replugged. */
    public final PseudoTerminal openPty(Path symlink) {
        return new PseudoTerminal(this, symlink);
    }

    boolean isPowered() {
        return true;
    }

    /** Returns those to be told after the power has come or gone. */
    final Set<Runnable> powerListeners() {
        return powerListeners;
    }
}

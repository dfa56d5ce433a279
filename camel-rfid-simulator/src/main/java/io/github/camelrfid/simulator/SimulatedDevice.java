package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import javax.net.ssl.SSLContext;

/** A simulated device that a host can connect to: a reader, a bus of readers, or a replayed recording. */
public abstract sealed class SimulatedDevice permits SimulatedReader, Rs485Bus, Replay {

    private final Set<Runnable> powerListeners = new CopyOnWriteArraySet<>();

    SimulatedDevice() {}

    /** Returns {@code soh}, {@code mm}, {@code rrhf} or {@code llrp}. */
    public abstract String protocol();

    /**
     * Opens an in-process link to the device.
     *
     * @throws IllegalStateException if the reader is powered off
     */
    public abstract Attachment attach(Host host);

    /** Listens on 127.0.0.1, on a port that the system chooses. */
    public final TcpServer serveTcp() {
        return serveTcp(0);
    }

    /** Listens on the given port of 127.0.0.1. */
    public final TcpServer serveTcp(int port) {
        return new TcpServer(this, port, null);
    }

    /** Listens on 127.0.0.1 with TLS, like a serial gateway. The context supplies the server's key and certificate. */
    public final TcpServer serveTls(SSLContext context) {
        return new TcpServer(this, 0, context);
    }

    /** Connects to a host that listens on the given port of 127.0.0.1, and reconnects whenever the connection ends. */
    public final Dialer dial(int port) {
        return dial(port, "127.0.0.1");
    }

    /**
     * Connects like {@link #dial(int)}, but from the given loopback address, such as {@code 127.0.0.7}. A host
     * identifies readers by their source address.
     */
    public final Dialer dial(int port, String sourceAddress) {
        return new Dialer(this, port, sourceAddress);
    }

    /** Serves the device on a new serial port. This requires Linux, and JNA on the class path. */
    public final PseudoTerminal openPty() {
        return new PseudoTerminal(this, null);
    }

    /**
     * Serves the device on a new serial port, and creates a symbolic link to the port. When a test simulates unplugging
     * and replugging the port, the host can find it again under the same link.
     */
    public final PseudoTerminal openPty(Path symlink) {
        return new PseudoTerminal(this, symlink);
    }

    /**
     * Opens an in-process link to the device. This is the internal form of {@link #attach}, which the simulator's own
     * transports, such as {@link TcpServer}, use.
     */
    abstract HostToDeviceLink openLink(LinkListener host);

    boolean isPowered() {
        return true;
    }

    /** Returns the listeners that run after the device is powered on or off. */
    final Set<Runnable> powerListeners() {
        return powerListeners;
    }
}

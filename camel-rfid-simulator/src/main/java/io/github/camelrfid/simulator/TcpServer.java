package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.SimulatorThreads;
import io.github.camelrfid.simulator.internal.link.LoopbackSockets;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Serves a simulated device on a loopback TCP port. While the device is powered off, the port refuses connections. */
public final class TcpServer implements AutoCloseable {

    private static final int MAX_CONNECTIONS = 16;

    private final SimulatedDevice device;
    private final @Nullable SSLContext tls;
    private final int port;
    private final Map<Socket, Thread> connections = new ConcurrentHashMap<>();
    private final Runnable powerListener = this::onPowerChanged;

    /** The listening socket or, while the power is off, a bound socket that reserves the port. */
    private Closeable binding;

    private @Nullable Thread acceptor;
    private boolean closed;

    TcpServer(SimulatedDevice device, int port, @Nullable SSLContext tls) {
        this.device = device;
        this.tls = tls;
        ServerSocket listener = LoopbackSockets.listen(Bytes.inRange("port", port, 0, 0xFFFF));
        this.port = listener.getLocalPort();
        this.binding = listener;
        this.acceptor = SimulatorThreads.start("tcp-" + this.port, () -> accept(listener));
        device.powerListeners().add(powerListener);
        onPowerChanged();
    }

    /** Returns the port. */
    public int port() {
        return port;
    }

    /** Returns the endpoint URI, such as {@code rfid:mm:tcp:127.0.0.1:40123}. */
    public String uri() {
        return "rfid:" + device.protocol() + ":tcp:127.0.0.1:" + port;
    }

    /** Releases the port, closes all connections and waits for their threads to end. */
    @Override
    public void close() {
        device.powerListeners().remove(powerListener);
        synchronized (this) {
            closed = true;
            release();
        }
        connections.keySet().forEach(LoopbackSockets::close);
        connections.values().forEach(SimulatorThreads::join);
    }

    private synchronized void onPowerChanged() {
        boolean powered = device.isPowered();
        if (closed || powered == (acceptor != null)) {
            return;
        }
        release();
        if (powered) {
            ServerSocket listener = LoopbackSockets.listen(port);
            binding = listener;
            acceptor = SimulatorThreads.start("tcp-" + port, () -> accept(listener));
        } else {
            binding = LoopbackSockets.reserve(port);
        }
    }

    private void release() {
        LoopbackSockets.close(binding);
        if (acceptor != null) {
            // Wait for the accepting thread. The system releases the port only after the blocked accept() has returned,
            // so binding the port again could otherwise fail.
            SimulatorThreads.join(acceptor);
            acceptor = null;
        }
    }

    private void accept(ServerSocket listener) {
        try {
            while (true) {
                Socket socket = listener.accept();
                if (connections.size() >= MAX_CONNECTIONS) {
                    LoopbackSockets.close(socket);
                    continue;
                }
                Thread thread = SimulatorThreads.create("tcp-" + port + "-link", () -> serve(socket));
                connections.put(socket, thread);
                thread.start();
            }
        } catch (IOException closing) {
            LoopbackSockets.close(listener);
        }
    }

    private void serve(Socket socket) {
        try {
            LoopbackSockets.serve(socket, tls, device::openLink);
        } finally {
            connections.remove(socket);
        }
    }
}

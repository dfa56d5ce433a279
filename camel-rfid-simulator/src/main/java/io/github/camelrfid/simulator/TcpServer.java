package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Threads;
import io.github.camelrfid.simulator.internal.link.Sockets;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A device that listens on loopback. While its power is off, the port refuses connections. */
public final class TcpServer implements AutoCloseable {

    private static final int MAX_CONNECTIONS = 16;

    private final SimulatedDevice device;
    private final @Nullable SSLContext tls;
    private final int port;
    private final Map<Socket, Thread> connections = new ConcurrentHashMap<>();
    private final Runnable powerWatcher = this::followPower;

    /** The listener, or a socket that only keeps others off the port while the power is off. */
    private Closeable binding;

    private @Nullable Thread acceptor;
    private boolean closed;

    TcpServer(SimulatedDevice device, int port, @Nullable SSLContext tls) {
        this.device = device;
        this.tls = tls;
        ServerSocket listener = Sockets.listen(Bytes.inRange("port", port, 0, 0xFFFF));
        this.port = listener.getLocalPort();
        this.binding = listener;
        this.acceptor = Threads.start("tcp-" + this.port, () -> accept(listener));
        device.powerWatchers().add(powerWatcher);
        followPower();
    }

    /** Returns the port. */
    public int port() {
        return port;
    }

    /** Returns the endpoint URI, such as {@code rfid:mm:tcp:127.0.0.1:40123}. */
    public String uri() {
        return "rfid:" + device.protocol() + ":tcp:127.0.0.1:" + port;
    }

    /** Frees the port, and ends its connections and threads. */
    @Override
    public void close() {
        device.powerWatchers().remove(powerWatcher);
        synchronized (this) {
            closed = true;
            release();
        }
        connections.keySet().forEach(Sockets::close);
        connections.values().forEach(Threads::join);
    }

    private synchronized void followPower() {
        boolean powered = device.powered();
        if (closed || powered == (acceptor != null)) {
            return;
        }
        release();
        if (powered) {
            ServerSocket listener = Sockets.listen(port);
            binding = listener;
            acceptor = Threads.start("tcp-" + port, () -> accept(listener));
        } else {
            binding = Sockets.reserve(port);
        }
    }

    private void release() {
        Sockets.close(binding);
        if (acceptor != null) {
            // The port is free only once the blocked accept has returned.
            Threads.join(acceptor);
            acceptor = null;
        }
    }

    private void accept(ServerSocket listener) {
        try {
            while (true) {
                Socket socket = listener.accept();
                if (connections.size() >= MAX_CONNECTIONS) {
                    Sockets.close(socket);
                    continue;
                }
                Thread thread = Threads.create("tcp-" + port + "-link", () -> serve(socket));
                connections.put(socket, thread);
                thread.start();
            }
        } catch (IOException closing) {
            Sockets.close(listener);
        }
    }

    private void serve(Socket socket) {
        try {
            Sockets.talk(socket, tls, device::attach);
        } finally {
            connections.remove(socket);
        }
    }
}

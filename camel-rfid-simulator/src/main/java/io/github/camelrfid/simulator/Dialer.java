package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.SimulatorThreads;
import io.github.camelrfid.simulator.internal.link.LoopbackSockets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/**
 * Connects a simulated device to a host on the loopback interface, as a reader in TCP client mode does. It reconnects
 * 100 ms after each failed attempt or lost connection.
 */
public final class Dialer implements AutoCloseable {

    private static final Duration RECONNECT_DELAY = Duration.ofMillis(100);
    private static final int CONNECT_TIMEOUT_MILLIS = 2000;

    private final SimulatedDevice device;
    private final InetSocketAddress source;
    private final InetSocketAddress host;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread;
    private volatile Socket socket = new Socket();

    Dialer(SimulatedDevice device, int port, String sourceAddress) {
        this.device = device;
        this.source = new InetSocketAddress(LoopbackSockets.loopback(sourceAddress), 0);
        this.host = new InetSocketAddress(LoopbackSockets.LOOPBACK, Bytes.inRange("port", port, 1, 0xFFFF));
        try (Socket probe = new Socket()) {
            probe.bind(source);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot bind the source address " + sourceAddress
                            + ". Use a loopback address that this machine has",
                    e);
        }
        this.thread = SimulatorThreads.start("dial-" + sourceAddress, this::connectRepeatedly);
    }

    /** Closes the connection and stops reconnecting. */
    @Override
    public void close() {
        closed.countDown();
        LoopbackSockets.close(socket);
        SimulatorThreads.join(thread);
    }

    private void connectRepeatedly() {
        do {
            Socket connection = new Socket();
            socket = connection;
            if (closed.getCount() > 0 && device.isPowered() && connect(connection)) {
                LoopbackSockets.serve(connection, null, listener -> device.openLink(new DialedHost(listener)));
            }
            LoopbackSockets.close(connection);
        } while (!SimulatorThreads.await(closed, RECONNECT_DELAY));
    }

    private record DialedHost(LinkListener host) implements LinkListener {
        @Override
        public void received(byte[] bytes) {
            host.received(bytes);
        }

        @Override
        public void disconnected() {
            host.disconnected();
        }

        @Override
        public boolean wasDialed() {
            return true;
        }
    }

    private boolean connect(Socket connection) {
        try {
            connection.bind(source);
            // The system may have chosen the destination port as this socket's local port. Skip this attempt, because
            // TCP would connect the socket to itself.
            if (connection.getLocalSocketAddress().equals(host)) {
                return false;
            }
            connection.connect(host, CONNECT_TIMEOUT_MILLIS);
            return true;
        } catch (IOException hostNotListening) {
            return false;
        }
    }
}

package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.SimulatorThreads;
import io.github.camelrfid.simulator.internal.link.LoopbackSockets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** A device that calls its host on loopback, and calls again 100 ms after each failure or lost link. */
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
        try (Socket trial = new Socket()) {
            trial.bind(source);
        } catch (IOException e) {
            throw new UncheckedIOException("This machine cannot call from " + sourceAddress, e);
        }
        this.thread = SimulatorThreads.start("dial-" + sourceAddress, this::connectRepeatedly);
    }

    /** Hangs up and calls no more. */
    @Override
    public void close() {
        closed.countDown();
        LoopbackSockets.close(socket);
        SimulatorThreads.join(thread);
    }

    private void connectRepeatedly() {
        do {
            Socket call = new Socket();
            socket = call;
            if (closed.getCount() > 0 && device.isPowered() && connect(call)) {
                LoopbackSockets.serve(call, null, device::attach);
            }
            LoopbackSockets.close(call);
        } while (!SimulatorThreads.await(closed, RECONNECT_DELAY));
    }

    private boolean connect(Socket call) {
        try {
            call.bind(source);
            // With nobody listening, a socket that was given the host's own port would answer itself.
            if (call.getLocalSocketAddress().equals(host)) {
                return false;
            }
            call.connect(host, CONNECT_TIMEOUT_MILLIS);
            return true;
        } catch (IOException hostIsAway) {
            return false;
        }
    }
}

package io.github.camelrfid.examples.streams;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.common.utils.Utils;

/** The network between a gateway and the broker, which a test can cut. */
final class Relay implements AutoCloseable {
    private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new ArrayList<>();
    private boolean cut;

    Relay() throws IOException {}

    int port() {
        return entrance.getLocalPort();
    }

    void passTo(int port) {
        threads.execute(() -> {
            while (!entrance.isClosed()) {
                try {
                    join(entrance.accept(), port);
                } catch (IOException e) {
                    System.out.println("Relay: " + e);
                }
            }
        });
    }

    synchronized void cut(boolean on) {
        cut = on;
        sockets.forEach(socket -> Utils.closeQuietly(socket, "relayed socket"));
        sockets.clear();
    }

    private synchronized void join(Socket caller, int port) throws IOException {
        if (cut) {
            caller.close();
            return;
        }
        Socket callee = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.addAll(List.of(caller, callee));
        threads.execute(() -> copy(caller, callee));
        threads.execute(() -> copy(callee, caller));
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException e) {
            // Either end has gone, and the other goes with it.
        }
    }

    @Override
    public void close() throws IOException {
        entrance.close();
        cut(true);
        threads.shutdownNow();
    }
}

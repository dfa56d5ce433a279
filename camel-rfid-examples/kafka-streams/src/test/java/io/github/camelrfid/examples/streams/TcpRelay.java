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

/** A TCP proxy between a gateway and the broker. A test interrupts its connections to simulate a network outage. */
final class TcpRelay implements AutoCloseable {
    private final ServerSocket serverSocket = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new ArrayList<>();
    private boolean cut;

    TcpRelay() throws IOException {}

    int port() {
        return serverSocket.getLocalPort();
    }

    void forwardTo(int port) {
        threads.execute(() -> {
            while (!serverSocket.isClosed()) {
                try {
                    join(serverSocket.accept(), port);
                } catch (IOException e) {
                    System.out.println("TcpRelay: " + e);
                }
            }
        });
    }

    synchronized void cut(boolean on) {
        cut = on;
        sockets.forEach(socket -> Utils.closeQuietly(socket, "relayed socket"));
        sockets.clear();
    }

    private synchronized void join(Socket client, int port) throws IOException {
        if (cut) {
            client.close();
            return;
        }
        Socket target = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.addAll(List.of(client, target));
        threads.execute(() -> copy(client, target));
        threads.execute(() -> copy(target, client));
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException e) {
            // One side has closed its connection, so the other side is closed too.
        }
    }

    @Override
    public void close() throws IOException {
        serverSocket.close();
        cut(true);
        threads.shutdownNow();
    }
}

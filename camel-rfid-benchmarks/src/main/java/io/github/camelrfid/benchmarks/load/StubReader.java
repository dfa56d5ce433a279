package io.github.camelrfid.benchmarks.load;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A minimal reader on a loopback port that replies immediately with prepared bytes, so that it uses almost no CPU. It
 * serves one connection at a time.
 */
public abstract sealed class StubReader implements Closeable permits PushingStubReader, PolledStubReader {
    private final ServerSocketChannel server = ServerSocketChannel.open();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile @Nullable SocketChannel connection;

    StubReader() throws IOException {
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    }

    /**
     * Returns the reply to the request, or null if the request is still incomplete. The request is the bytes from the
     * start of the buffer up to its position.
     */
    abstract byte @Nullable [] replyTo(ByteBuffer request);

    final void start() {
        Thread thread = new Thread(this::serve, "reader-" + port());
        thread.setDaemon(true);
        thread.start();
    }

    public final int port() {
        return server.socket().getLocalPort();
    }

    /** Returns the number of connections accepted so far. */
    public final int connections() {
        return connections.get();
    }

    public final boolean isConnected() {
        return connection != null;
    }

    /** Closes the current connection and keeps listening. */
    public final void disconnect() throws IOException {
        SocketChannel open = connection;
        if (open != null) {
            open.close();
        }
    }

    /** Writes to the current connection, blocking while the host is not reading. */
    final synchronized void write(ByteBuffer bytes) throws IOException {
        SocketChannel open = connection;
        if (open == null) {
            throw new ClosedChannelException();
        }
        while (bytes.hasRemaining()) {
            open.write(bytes);
        }
    }

    private void serve() {
        ByteBuffer request = ByteBuffer.allocateDirect(512);
        while (server.isOpen()) {
            try (SocketChannel accepted = server.accept()) {
                accepted.setOption(StandardSocketOptions.TCP_NODELAY, true);
                connections.incrementAndGet();
                connection = accepted;
                while (accepted.read(request) > 0) {
                    byte[] reply = replyTo(request);
                    if (reply != null) {
                        request.clear();
                        write(ByteBuffer.wrap(reply));
                    }
                }
            } catch (IOException expected) {
                // Either end may close the connection. If that loses reads, the benchmark notices, because it compares
                // the number of reads sent with the number received.
            } finally {
                request.clear();
                connection = null;
            }
        }
    }

    @Override
    public final void close() throws IOException {
        server.close();
        disconnect();
    }
}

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

/** A reader on a loopback port that answers at once, from bytes made beforehand. It serves one connection at a time. */
public abstract sealed class StubReader implements Closeable permits PushingStubReader, PolledStubReader {
    private final ServerSocketChannel server = ServerSocketChannel.open();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile @Nullable SocketChannel connection;

    StubReader() throws IOException {
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    }

    /** The reply to the bytes before the buffer's position, or null while they are no whole request. */
    abstract byte @Nullable [] replyTo(ByteBuffer request);

    final void start() {
        Thread thread = new Thread(this::serve, "reader-" + port());
        thread.setDaemon(true);
        thread.start();
    }

    public final int port() {
        return server.socket().getLocalPort();
    }

    /** How many it has accepted. */
    public final int connections() {
        return connections.get();
    }

    public final boolean isConnected() {
        return connection != null;
    }

    /** Ends the connection, and goes on listening. */
    public final void disconnect() throws IOException {
        SocketChannel open = connection;
        if (open != null) {
            open.close();
        }
    }

    /** Waits while the host takes no bytes. */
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
                // Either end may break a connection off. What that costs shows in the count of reads.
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

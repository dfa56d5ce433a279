package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The TCP server of the transport {@code listen}. It accepts connections and passes each one to the
 * {@link InboundReader} for its IP address.
 */
public final class ReaderServer implements AutoCloseable {

    /** Is notified when readers are added or removed. The methods must not block. */
    public interface Listener {
        void onReaderAdded(InboundReader reader);

        /**
         * Called when the server forgets a reader to make room for a new one. The server forgets only a reader that has
         * disconnected or that no endpoint uses.
         */
        void onReaderRemoved(InboundReader reader);
    }

    private static final Logger LOG = LoggerFactory.getLogger(ReaderServer.class);

    private final ListenSpec spec;
    private final Map<InetAddress, InboundReader> readers = new LinkedHashMap<>();
    private final List<Listener> listeners = new ArrayList<>();
    private final LogThrottle rejectedPeerLog = new LogThrottle();
    private final LogThrottle overflowLog = new LogThrottle();
    private final Channel server;
    private boolean closed;

    /** Binds the port, and throws an {@link IllegalStateException} if that fails. */
    public ReaderServer(ListenSpec spec, SharedThreads threads) {
        this.spec = spec;
        EventLoopGroup group = Objects.requireNonNullElseGet(spec.workerGroup(), threads::eventLoops);
        ChannelFuture binding = new Bootstrap()
                .group(group)
                .channel(NioServerSocketChannel.class)
                .handler(new Acceptor(group))
                .bind(spec.address())
                .awaitUninterruptibly();
        if (!binding.isSuccess()) {
            throw new IllegalStateException(
                    "Cannot open " + spec.key() + ": " + SocketLink.describeFailure(binding.cause())
                            + ". Choose a free port on an address of this machine",
                    binding.cause());
        }
        server = binding.channel();
    }

    public ListenSpec spec() {
        return spec;
    }

    /** Adds a listener, and immediately notifies it of the readers that are already known. */
    public synchronized void addListener(Listener listener) {
        listeners.add(listener);
        readers.values().forEach(listener::onReaderAdded);
    }

    public synchronized void removeListener(Listener listener) {
        listeners.remove(listener);
    }

    private synchronized boolean accept(SocketChannel channel) {
        InetSocketAddress remote = channel.remoteAddress();
        if (closed || remote == null) {
            return false;
        }
        InetAddress address = remote.getAddress();
        if (!spec.isAllowed(address)) {
            if (rejectedPeerLog.tryAcquire()) {
                LOG.warn(
                        "{} closed a connection from {}, which is not in allowedPeers",
                        spec.key(),
                        address.getHostAddress());
            }
            return false;
        }
        InboundReader reader = readers.get(address);
        if (reader == null) {
            if (readers.size() >= spec.maxConnections() && !evictOne()) {
                if (overflowLog.tryAcquire()) {
                    LOG.error(
                            "{} refused {}: {} readers are connected. Raise maxConnections",
                            spec.key(),
                            address.getHostAddress(),
                            readers.size());
                }
                return false;
            }
            reader = new InboundReader(spec.key() + " from " + address.getHostAddress(), spec.readerNameOf(address));
            readers.put(address, reader);
            for (Listener listener : listeners) {
                listener.onReaderAdded(reader);
            }
        }
        SocketLink.configure(channel);
        reader.offer(channel);
        LOG.debug("Accepted a connection on {}", reader.key());
        return true;
    }

    private boolean evictOne() {
        return evictFirst(reader -> !reader.isConnected()) || evictFirst(reader -> !reader.hasLink());
    }

    private boolean evictFirst(Predicate<InboundReader> evictable) {
        for (Iterator<InboundReader> known = readers.values().iterator(); known.hasNext(); ) {
            InboundReader reader = known.next();
            if (evictable.test(reader)) {
                known.remove();
                reader.abandon();
                listeners.forEach(listener -> listener.onReaderRemoved(reader));
                return true;
            }
        }
        return false;
    }

    /**
     * Registers all connections from one address with the same event loop. Netty's own acceptor spreads connections
     * over its loops, so the reads of a later connection could overtake those of an earlier connection.
     */
    private final class Acceptor extends ChannelInboundHandlerAdapter {
        private final List<EventLoop> loops = new ArrayList<>();

        Acceptor(EventLoopGroup group) {
            group.forEach(loop -> loops.add((EventLoop) loop));
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            SocketChannel channel = (SocketChannel) accepted;
            InetSocketAddress remote = channel.remoteAddress();
            int index = remote == null ? 0 : Math.floorMod(remote.getAddress().hashCode(), loops.size());
            channel.config().setAutoRead(false);
            channel.pipeline().addLast(new ChannelInitializer<SocketChannel>() {
                @Override
                protected void initChannel(SocketChannel registered) {
                    if (!accept(registered)) {
                        ChannelFuture unused = registered.close();
                    }
                }
            });
            ChannelFuture unused = loops.get(index).register(channel);
        }

        /**
         * Pauses accepting connections after a failure, such as when the process has no file descriptors left. Trying
         * again at once would fail in a busy loop.
         */
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (overflowLog.tryAcquire()) {
                LOG.error("Cannot accept a connection on {}: {}", spec.key(), SocketLink.describeFailure(cause));
            }
            ChannelConfig config = context.channel().config();
            config.setAutoRead(false);
            Future<?> unused = context.executor().schedule(() -> config.setAutoRead(true), 1, TimeUnit.SECONDS);
        }
    }

    /** Closes the server. The port can be bound again as soon as this method returns. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            readers.values().forEach(InboundReader::abandon);
        }
        EventLoop loop = server.eventLoop();
        if (loop.isShuttingDown()) {
            return;
        }
        // The JDK frees the port only when the event loop next calls Selector.select(). Wait for that call, so that the
        // port can be bound again at once.
        ChannelFuture unused = server.close();
        Future<?> free = SocketLink.afterNextSelect(loop);
        if (!loop.inEventLoop()) {
            SharedThreads.await(free);
        }
    }
}

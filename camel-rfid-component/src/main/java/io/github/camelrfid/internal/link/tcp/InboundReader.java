package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LinkSpec;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A reader that connects to the host, identified by its IP address.
 *
 * <p>Some serial gateways open a new connection for each burst of data, so one address can have several connections.
 * The host reads from one active connection, and queues the others. If the active connection ends, the next one in the
 * queue takes over. If the reader keeps answering on the active connection, the queued ones are closed.
 */
public final class InboundReader implements LinkSpec {

    private static final Logger LOG = LoggerFactory.getLogger(InboundReader.class);

    /**
     * The maximum number of queued connections. Some serial gateways open a new connection for each burst of data.
     * Those connections pile up while the host is still finding out that the previous one is dead. Even at one new
     * connection every 20 ms, this limit gives the host about 5 s for that.
     */
    private static final int MAX_WAITING = 256;

    private final String key;
    private final String name;
    private final LogThrottle duplicateLog = new LogThrottle();
    private @Nullable AcceptedLink activeLink;
    private final LogThrottle overflowLog = new LogThrottle();
    private final Deque<Channel> waiting = new ArrayDeque<>();

    InboundReader(String key, String name) {
        this.key = key;
        this.name = name;
    }

    @Override
    public String key() {
        return key;
    }

    @Override
    public Map<String, Object> options() {
        return Map.of();
    }

    @Override
    public String defaultReaderName() {
        return name;
    }

    @Override
    public boolean isInbound() {
        return true;
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new AcceptedLink();
    }

    synchronized void offer(Channel channel) {
        if (waiting.size() >= MAX_WAITING) {
            ChannelFuture unused = waiting.remove().close();
            if (overflowLog.tryAcquire()) {
                LOG.error(
                        "Closed a connection on {} without reading it, because {} later connections are waiting. Any reads"
                                + " in it are lost. Start a route for reader {}, or make it keep one connection open",
                        key,
                        MAX_WAITING,
                        name);
            }
        }
        waiting.add(channel);
        if (activeLink != null) {
            activeLink.takeNextConnection();
        }
    }

    synchronized boolean isConnected() {
        return !waiting.isEmpty() || (activeLink != null && activeLink.channel != null);
    }

    /**
     * Returns whether an endpoint uses this reader. If none does, the reader's connection is not read, so a disconnect
     * goes unnoticed.
     */
    synchronized boolean hasLink() {
        return activeLink != null;
    }

    /** Closes the waiting connections without reading them. */
    synchronized void closeWaiting() {
        for (Channel channel : waiting) {
            ChannelFuture unused = channel.close();
        }
        waiting.clear();
    }

    /**
     * Closes the reader's queued TCP connections, and warns that any reads in them are lost. This method is called when
     * the server port closes. It is also called when the server has reached {@code maxConnections}, and removes this
     * reader to make room for a new one.
     */
    synchronized void abandon() {
        if (!waiting.isEmpty()) {
            LOG.warn(
                    "Closed {} waiting connections on {} without reading them. Any reads in them are lost",
                    waiting.size(),
                    key);
        }
        closeWaiting();
    }

    /**
     * A link that uses the next connection that the reader opens. The link's listener is always called from a separate
     * event loop task, so that it never runs while the lock of the {@link InboundReader} is held.
     */
    private final class AcceptedLink extends SocketLink {
        private @Nullable LinkListener listener;

        @Override
        public void open(LinkListener listener) {
            synchronized (InboundReader.this) {
                this.listener = listener;
                activeLink = this;
                takeNextConnection();
            }
        }

        void takeNextConnection() {
            Channel next = waiting.peek();
            LinkListener linkListener = Objects.requireNonNull(listener);
            if (next == null) {
                return;
            }
            if (channel != null) {
                next.eventLoop().execute(linkListener::onDuplicateConnection);
                return;
            }
            channel = waiting.remove();
            boolean moreWaiting = !waiting.isEmpty();
            next.eventLoop().execute(() -> {
                next.pipeline().addLast(newInboundHandler(linkListener));
                if (next.isOpen()) {
                    next.config().setAutoRead(true);
                    linkListener.onOpened();
                    if (moreWaiting) {
                        linkListener.onDuplicateConnection();
                    }
                } else {
                    linkListener.onClosed(CLOSED_BY_READER);
                }
            });
        }

        @Override
        public void rejectDuplicateConnections() {
            synchronized (InboundReader.this) {
                if (!waiting.isEmpty() && duplicateLog.tryAcquire()) {
                    LOG.error(
                            "Refused a second connection on {}: reader {} still answers on the first. Two readers that"
                                    + " share an IP address cannot be told apart. Give each reader its own address, or its own"
                                    + " listening port",
                            key,
                            name);
                }
                closeWaiting();
            }
        }

        @Override
        public Future<?> close() {
            synchronized (InboundReader.this) {
                if (activeLink == this) {
                    activeLink = null;
                }
                return super.close();
            }
        }
    }
}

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
 * A reader that connects to the host. Further connections from its address wait, unread and in order, until the current
 * connection has ended or has proved to be alive. Some gateways open a new connection for each burst of data.
 */
public final class InboundReader implements LinkSpec {

    private static final Logger LOG = LoggerFactory.getLogger(InboundReader.class);

    /** Enough for a gateway that connects every 20 ms while a dead connection is being probed. */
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

    /** If not, its call is not read, so nothing shows whether it has hung up. */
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

    /** Closes the waiting connections when the port is closed or the reader is forgotten, and logs that they were not read. */
    synchronized void abandon() {
        if (!waiting.isEmpty()) {
            LOG.warn(
                    "Closed {} waiting connections on {} without reading them. Any reads in them are lost",
                    waiting.size(),
                    key);
        }
        closeWaiting();
    }

    /** Its listener is called from the event loop's queue, so never under the peer's lock. */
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
            Channel caller = waiting.peek();
            LinkListener session = Objects.requireNonNull(listener);
            if (caller == null) {
                return;
            }
            if (channel != null) {
                caller.eventLoop().execute(session::onDuplicateConnection);
                return;
            }
            channel = waiting.remove();
            boolean moreWaiting = !waiting.isEmpty();
            caller.eventLoop().execute(() -> {
                caller.pipeline().addLast(newInboundHandler(session));
                if (caller.isOpen()) {
                    caller.config().setAutoRead(true);
                    session.onOpened();
                    if (moreWaiting) {
                        session.onDuplicateConnection();
                    }
                } else {
                    session.onClosed(CLOSED_BY_READER);
                }
            });
        }

        @Override
        public void rejectDuplicateConnections() {
            synchronized (InboundReader.this) {
                if (!waiting.isEmpty() && duplicateLog.tryAcquire()) {
                    LOG.error(
                            "Refused a second connection on {}: reader {} still answers on the first. Two readers behind"
                                    + " one address cannot be told apart; give each its own address, or its own port to dial",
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

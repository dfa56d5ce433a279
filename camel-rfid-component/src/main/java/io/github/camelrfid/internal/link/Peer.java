package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.concurrent.LogThrottle;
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
public final class Peer implements LinkSpec {

    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

    /** Enough for a gateway that connects every 20 ms while a dead connection is being probed. */
    private static final int MAX_WAITING = 256;

    private final String key;
    private final String name;
    private final LogThrottle twins = new LogThrottle();
    private @Nullable Line line;
    private final LogThrottle overflow = new LogThrottle();
    private final Deque<Channel> waiting = new ArrayDeque<>();

    Peer(String key, String name) {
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
    public String readerName() {
        return name;
    }

    @Override
    public boolean passive() {
        return true;
    }

    @Override
    public Link newLink(Threads threads) {
        return new Line();
    }

    synchronized void offer(Channel channel) {
        if (waiting.size() >= MAX_WAITING) {
            ChannelFuture unused = waiting.remove().close();
            if (overflow.tryAcquire()) {
                LOG.error(
                        "Closed a connection on {} without reading it, because {} later connections are waiting. Any reads"
                                + " in it are lost. Start a route for reader {}, or make it keep one connection open",
                        key,
                        MAX_WAITING,
                        name);
            }
        }
        waiting.add(channel);
        if (line != null) {
            line.answer();
        }
    }

    synchronized boolean connected() {
        return !waiting.isEmpty() || (line != null && line.channel != null);
    }

    /** If not, its call is not read, so nothing shows whether it has hung up. */
    synchronized boolean served() {
        return line != null;
    }

    /** Closes the waiting connections without reading them. */
    synchronized void hangUp() {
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
        hangUp();
    }

    /** Its listener is called from the event loop's queue, so never under the peer's lock. */
    private final class Line extends SocketLink {
        private @Nullable LinkListener listener;

        @Override
        public void open(LinkListener listener) {
            synchronized (Peer.this) {
                this.listener = listener;
                line = this;
                answer();
            }
        }

        void answer() {
            Channel caller = waiting.peek();
            LinkListener session = Objects.requireNonNull(listener);
            if (caller == null) {
                return;
            }
            if (channel != null) {
                caller.eventLoop().execute(session::challenged);
                return;
            }
            channel = waiting.remove();
            boolean moreWaiting = !waiting.isEmpty();
            caller.eventLoop().execute(() -> {
                caller.pipeline().addLast(passingTo(session));
                if (caller.isOpen()) {
                    caller.config().setAutoRead(true);
                    session.opened();
                    if (moreWaiting) {
                        session.challenged();
                    }
                } else {
                    session.closed(HUNG_UP);
                }
            });
        }

        @Override
        public void confirm() {
            synchronized (Peer.this) {
                if (!waiting.isEmpty() && twins.tryAcquire()) {
                    LOG.error(
                            "Refused a second connection on {}: reader {} still answers on the first. Two readers behind"
                                    + " one address cannot be told apart; give each its own address, or its own port to dial",
                            key,
                            name);
                }
                hangUp();
            }
        }

        @Override
        public Future<?> close() {
            synchronized (Peer.this) {
                if (line == this) {
                    line = null;
                }
                return super.close();
            }
        }
    }
}

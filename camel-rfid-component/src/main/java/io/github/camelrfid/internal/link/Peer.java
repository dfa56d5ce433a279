package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.text.Throttle;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A reader that dials in. A second call from its address waits, unread, until the first has proved alive or dead. */
public final class Peer implements LinkSpec {

    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

    private final String key;
    private final String name;
    private final Throttle twins = new Throttle();
    private @Nullable Line line;
    private @Nullable Channel waiting;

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
        hangUp();
        waiting = channel;
        if (line != null) {
            line.answer();
        }
    }

    synchronized boolean connected() {
        return waiting != null || (line != null && line.channel != null);
    }

    /** If not, its call is not read, so nothing shows whether it has hung up. */
    synchronized boolean served() {
        return line != null;
    }

    /** Ends the call that waits. */
    synchronized void hangUp() {
        if (waiting != null) {
            ChannelFuture unused = waiting.close();
            waiting = null;
        }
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
            Channel caller = waiting;
            LinkListener session = Objects.requireNonNull(listener);
            if (caller == null) {
                return;
            }
            if (channel != null) {
                caller.eventLoop().execute(session::challenged);
                return;
            }
            channel = caller;
            waiting = null;
            caller.eventLoop().execute(() -> {
                caller.pipeline().addLast(passingTo(session));
                if (caller.isOpen()) {
                    caller.config().setAutoRead(true);
                    session.opened();
                } else {
                    session.closed(HUNG_UP);
                }
            });
        }

        @Override
        public void confirm() {
            synchronized (Peer.this) {
                if (waiting != null && twins.allows()) {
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

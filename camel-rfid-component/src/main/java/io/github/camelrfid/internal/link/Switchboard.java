package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.text.Throttle;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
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
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the calls on a port, and puts each through to the {@link Peer} of its address. */
public final class Switchboard implements AutoCloseable {

    /** Hears of readers. It must not block. */
    public interface Subscriber {
        void joined(Peer peer);

        /** A reader that had hung up, or that nobody served, has made room for a new one. */
        void left(Peer peer);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);

    private final ListenSpec spec;
    private final Map<InetAddress, Peer> peers = new LinkedHashMap<>();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Throttle strangers = new Throttle();
    private final Throttle overflow = new Throttle();
    private final Channel server;
    private boolean closed;

    /** @throws IllegalStateException if the port cannot be had */
    public Switchboard(ListenSpec spec, Threads threads) {
        this.spec = spec;
        ChannelFuture binding = new ServerBootstrap()
                .group(Objects.requireNonNullElseGet(spec.workerGroup(), threads::loops))
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        if (!putThrough(channel)) {
                            ChannelFuture unused = channel.close();
                        }
                    }
                })
                .bind(spec.address())
                .awaitUninterruptibly();
        if (!binding.isSuccess()) {
            throw new IllegalStateException("Cannot open " + spec.key() + ": " + SocketLink.reason(binding.cause())
                    + ". Choose a free port on an address of this machine");
        }
        server = binding.channel();
    }

    public ListenSpec spec() {
        return spec;
    }

    /** Tells the subscriber of the readers that are there, and of later ones. */
    public synchronized void subscribe(Subscriber subscriber) {
        subscribers.add(subscriber);
        peers.values().forEach(subscriber::joined);
    }

    public synchronized void unsubscribe(Subscriber subscriber) {
        subscribers.remove(subscriber);
    }

    private synchronized boolean putThrough(SocketChannel channel) {
        InetSocketAddress remote = channel.remoteAddress();
        if (closed || remote == null) {
            return false;
        }
        InetAddress address = remote.getAddress();
        if (!spec.admits(address)) {
            if (strangers.allows()) {
                LOG.warn(
                        "{} closed a connection from {}, which is not in allowedPeers",
                        spec.key(),
                        address.getHostAddress());
            }
            return false;
        }
        Peer peer = peers.get(address);
        if (peer == null) {
            if (peers.size() >= spec.maxConnections() && !makeRoom()) {
                if (overflow.allows()) {
                    LOG.error(
                            "{} refused {}: {} readers are connected. Raise maxConnections",
                            spec.key(),
                            address.getHostAddress(),
                            peers.size());
                }
                return false;
            }
            peer = new Peer(spec.key() + " from " + address.getHostAddress(), spec.nameOf(address));
            peers.put(address, peer);
            for (Subscriber subscriber : subscribers) {
                subscriber.joined(peer);
            }
        }
        SocketLink.tune(channel);
        peer.offer(channel);
        return true;
    }

    private boolean makeRoom() {
        return forgetOne(peer -> !peer.connected()) || forgetOne(peer -> !peer.served());
    }

    private boolean forgetOne(Predicate<Peer> dispensable) {
        for (Iterator<Peer> known = peers.values().iterator(); known.hasNext(); ) {
            Peer peer = known.next();
            if (dispensable.test(peer)) {
                known.remove();
                peer.abandon();
                subscribers.forEach(subscriber -> subscriber.left(peer));
                return true;
            }
        }
        return false;
    }

    /** The port is free when this returns. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            peers.values().forEach(Peer::abandon);
        }
        EventLoop loop = server.eventLoop();
        if (loop.isShuttingDown()) {
            return;
        }
        // The JDK releases a closed socket only at the event loop's next select.
        ChannelFuture unused = server.close();
        Future<?> free = SocketLink.afterNextSelect(loop);
        if (!loop.inEventLoop()) {
            Threads.await(free);
        }
    }
}

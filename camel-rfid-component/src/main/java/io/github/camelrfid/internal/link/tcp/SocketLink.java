package io.github.camelrfid.internal.link.tcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.text.TextUtils;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** The base class of links over a TCP connection, whether the host or the reader opened it. */
abstract class SocketLink implements Link {

    // TCP keep-alive detects a dead peer after about 20 s without sending the reader any data. Sending a command to
    // test the connection would be worse, because a command can make the reader stop pushing reads for a while.
    private static final int KEEP_ALIVE_IDLE_SECONDS = 10;
    private static final int KEEP_ALIVE_INTERVAL_SECONDS = 3;
    private static final int KEEP_ALIVE_COUNT = 3;

    static final String CLOSED_BY_READER = "the reader closed the connection";

    volatile @Nullable Channel channel;

    @Override
    public void write(byte[] frame) {
        Channel open = requireNonNull(channel);
        ChannelFuture unused = open.writeAndFlush(Unpooled.wrappedBuffer(frame));
    }

    @Override
    public final boolean setReadPaused(boolean paused) {
        Channel open = requireNonNull(channel);
        open.config().setAutoRead(!paused);
        if (!paused && open.eventLoop().inEventLoop()) {
            // Another thread may have paused the link earlier, and Netty may still have that pause queued on the event
            // loop. It would take effect after this resume, and the socket would never be read again. So queue a task
            // after it that restarts reading.
            open.eventLoop().execute(() -> {
                if (open.config().isAutoRead()) {
                    open.read();
                }
            });
        }
        return true;
    }

    @Override
    public final Future<?> nextRead() {
        return afterNextSelect(requireNonNull(channel).eventLoop());
    }

    /**
     * Returns a future that completes after the event loop has next checked its sockets for data. Netty has no callback
     * for this. The method therefore submits a task that schedules a second task, because Netty checks the sockets
     * between two such tasks.
     */
    static CompletableFuture<Boolean> afterNextSelect(EventLoop loop) {
        CompletableFuture<Boolean> selected = new CompletableFuture<>();
        try {
            loop.execute(() -> {
                Future<?> unused = loop.schedule(() -> selected.complete(true), 0, TimeUnit.NANOSECONDS);
            });
        } catch (RejectedExecutionException e) {
            selected.complete(false);
        }
        return selected;
    }

    @Override
    public Future<?> close() {
        Channel current = channel;
        return current == null || !current.isOpen() ? CompletableFuture.completedFuture(null) : current.close();
    }

    /**
     * Checks that a user's event loop group accepts NIO channels. Netty has no query for that, but an unsuitable group
     * rejects the registration of a channel immediately.
     */
    static void requireUsable(@Nullable EventLoopGroup workerGroup) {
        if (workerGroup == null) {
            return;
        }
        Channel testChannel = new NioSocketChannel();
        ChannelFuture registering = workerGroup.register(testChannel);
        if (registering.cause() != null) {
            testChannel.unsafe().closeForcibly();
            throw new IllegalArgumentException("workerGroup cannot be used (" + describeFailure(registering.cause())
                    + "). Use a running NIO event loop group, built without nativeTransport");
        }
        ChannelFuture unused = registering.addListener(ChannelFutureListener.CLOSE);
    }

    /** Sets the socket options. An option that the operating system does not support is ignored. */
    static void configure(Channel channel) {
        ChannelConfig config = channel.config();
        // Discard unsent data on close. Otherwise the kernel keeps retransmitting it, and an old request could reach
        // the reader after a reconnect. If that request is a kill, it could hit whichever tag the reader has selected
        // by then.
        config.setOption(ChannelOption.SO_LINGER, 0);
        // A failed write must not close the socket, because its receive buffer may still hold tag reads.
        config.setOption(ChannelOption.AUTO_CLOSE, false);
        config.setOption(ChannelOption.TCP_NODELAY, true);
        config.setOption(ChannelOption.SO_KEEPALIVE, true);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), KEEP_ALIVE_IDLE_SECONDS);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), KEEP_ALIVE_INTERVAL_SECONDS);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), KEEP_ALIVE_COUNT);
    }

    static ChannelHandler newInboundHandler(LinkListener listener) {
        return new SimpleChannelInboundHandler<ByteBuf>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
                listener.onReceived(ByteBufUtil.getBytes(bytes));
            }

            /**
             * Reports the link as closed when the peer ends the TLS session, because a gateway may do that and leave
             * the socket open.
             */
            @Override
            public void userEventTriggered(ChannelHandlerContext context, Object event) {
                if (event instanceof SslCloseCompletionEvent end && end.isSuccess()) {
                    listener.onClosed(CLOSED_BY_READER);
                }
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                listener.onClosed(CLOSED_BY_READER);
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                listener.onClosed(describeFailure(cause));
            }
        };
    }

    /** Returns the message of the root cause, with a remedy for TLS and connect failures. */
    static String describeFailure(Throwable failure) {
        Throwable root = failure;
        boolean tls = failure instanceof SSLException;
        while (root.getCause() != null) {
            root = root.getCause();
            tls |= root instanceof SSLException;
        }
        String text = TextUtils.printable(
                requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
        if (tls) {
            return "TLS failed (" + text + "); check the gateway's certificate, its host name and the trust store";
        }
        // On the local network, a reader that is switched off causes "no route to host".
        return root instanceof ConnectException || root instanceof NoRouteToHostException
                ? text + "; check the address, the reader's power, and that no other program is connected to it"
                : text;
    }
}

package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.text.Texts;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import java.net.ConnectException;
import java.util.Objects;
import javax.net.ssl.SSLException;
import jdk.net.ExtendedSocketOptions;

/** What both ends of TCP need: a tuned socket, and its bytes passed to a listener. */
final class Sockets {

    // A dead peer is noticed after some 20 s, with no byte sent to the reader: a probe could pause its pushing.
    private static final int KEEP_ALIVE_IDLE_SECONDS = 10;
    private static final int KEEP_ALIVE_INTERVAL_SECONDS = 3;
    private static final int KEEP_ALIVE_COUNT = 3;

    private Sockets() {}

    /** A system that lacks one of these options keeps its own value. */
    static void tune(Channel channel) {
        ChannelConfig config = channel.config();
        config.setOption(ChannelOption.TCP_NODELAY, true);
        config.setOption(ChannelOption.SO_KEEPALIVE, true);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), KEEP_ALIVE_IDLE_SECONDS);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), KEEP_ALIVE_INTERVAL_SECONDS);
        config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), KEEP_ALIVE_COUNT);
    }

    static ChannelHandler passingTo(LinkListener listener) {
        return new SimpleChannelInboundHandler<ByteBuf>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
                listener.received(ByteBufUtil.getBytes(bytes));
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                listener.closed("the reader closed the connection");
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                listener.closed(reason(cause));
            }
        };
    }

    static void write(Channel channel, byte[] frame) {
        ChannelFuture unused = channel.writeAndFlush(Unpooled.wrappedBuffer(frame), channel.voidPromise());
    }

    static String reason(Throwable failure) {
        Throwable root = failure;
        boolean tls = failure instanceof SSLException;
        while (root.getCause() != null) {
            root = root.getCause();
            tls |= root instanceof SSLException;
        }
        String text = Texts.printable(
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
        if (tls) {
            return "TLS failed (" + text + "); check the gateway's certificate, its host name and the trust store";
        }
        return root instanceof ConnectException
                ? text + "; check the address, the reader's power, and that no other program holds it"
                : text;
    }
}

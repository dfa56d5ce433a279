package io.github.camelrfid.internal.link.tcp;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A socket that the asking thread writes to itself. Waking the event loop for it took a third of a poll's time. */
final class DirectWriteChannel extends NioSocketChannel {
    /** What the socket had no room for. The event loop sends it, and later frames must not overtake it. */
    private volatile ChannelFuture queuedWrite = newSucceededFuture();

    /** It passes the pipeline by, so it is not for TLS. */
    synchronized void send(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        try {
            if (queuedWrite.isDone()) {
                javaChannel().write(bytes);
            }
        } catch (IOException expected) {
            // The event loop reads what is left in the socket, meets the same failure, and closes the link.
        }
        if (bytes.hasRemaining()) {
            queuedWrite = writeAndFlush(Unpooled.wrappedBuffer(bytes));
        }
    }
}

package io.github.camelrfid.internal.link.tcp;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A Netty channel that can be written directly on the calling thread. Netty's own write wakes the event loop first.
 * Without that step, a reader with one tag was polled 1.3 times as fast in a benchmark.
 */
final class CallerThreadWriteChannel extends NioSocketChannel {
    /**
     * The latest write that was left to the event loop because the socket buffer was full. Until it is done, new frames
     * also go through the event loop, so that they stay in order.
     */
    private volatile ChannelFuture queuedWrite = newSucceededFuture();

    /**
     * Writes a frame. This bypasses the Netty pipeline, so it cannot be used with TLS. Only one thread at a time may
     * call it.
     */
    synchronized void send(byte[] frame) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        try {
            if (queuedWrite.isDone()) {
                javaChannel().write(bytes);
            }
        } catch (IOException expected) {
            // The write error needs no handling here. The event loop reads the socket's remaining input, gets the same
            // error, and closes the link.
        }
        if (bytes.hasRemaining()) {
            queuedWrite = writeAndFlush(Unpooled.wrappedBuffer(bytes));
        }
    }
}

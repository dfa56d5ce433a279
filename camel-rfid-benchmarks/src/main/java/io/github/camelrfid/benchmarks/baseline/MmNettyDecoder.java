package io.github.camelrfid.benchmarks.baseline;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.Arrays;
import java.util.List;
import org.apache.camel.component.netty.ChannelHandlerFactory;
import org.apache.camel.component.netty.DefaultChannelHandlerFactory;

/** A hand-written Netty decoder that finds the pushed reads of an {@code mm} reader and verifies their checksums. */
public final class MmNettyDecoder extends ByteToMessageDecoder {
    private static final int HEADER_BYTES = 6;
    private static final int EPC_AT = HEADER_BYTES + 3;

    private final byte[] frame = new byte[HEADER_BYTES + 256];

    /** Returns a factory that creates a separate decoder for each connection. */
    public static ChannelHandlerFactory factory() {
        return new DefaultChannelHandlerFactory() {
            @Override
            public ChannelHandler newChannelHandler() {
                return new MmNettyDecoder();
            }
        };
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        while (in.readableBytes() > HEADER_BYTES) {
            int at = in.readerIndex();
            if (in.getByte(at) != (byte) 0xCC) {
                in.skipBytes(1);
                continue;
            }
            int length = HEADER_BYTES + in.getUnsignedByte(at + 5) + 1;
            if (in.readableBytes() < length) {
                return;
            }
            in.getBytes(at, frame, 0, length);
            int sum = 0;
            for (int i = 0; i < length; i++) {
                sum += frame[i];
            }
            boolean intact = (byte) sum == 0;
            in.skipBytes(intact ? length : 1);
            if (intact && frame[3] == 0x20 && frame[4] == 0x05) {
                int pc = (frame[HEADER_BYTES + 1] & 0xFF) << 8 | (frame[HEADER_BYTES + 2] & 0xFF);
                byte[] epc = Arrays.copyOfRange(frame, EPC_AT, EPC_AT + (pc >> 11) * 2);
                out.add(new BaselineRead(epc, pc, frame[HEADER_BYTES], frame[length - 2]));
            }
        }
    }
}

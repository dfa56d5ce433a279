package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** Request bytes that are constant or computed from other fields. In a reply, {@code replyBytes} bytes are skipped. */
record ComputedSegment(List<FieldSpec<?>> fields, Function<FieldValues, byte[]> encoder, int replyBytes)
        implements MessageSegment {
    @Override
    public byte[] encode(FieldValues values) {
        return encoder.apply(values);
    }

    @Override
    public FieldValues read(ByteBuffer bytes, FieldValues known) {
        bytes.get(new byte[replyBytes]);
        return known;
    }
}

package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** Bytes of a request that no one field holds. A reply has so many in their place, which are passed over. */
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

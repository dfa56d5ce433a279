package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/**
 * A part of a command's data that the user does not supply directly: either constant bytes, or bytes computed from the
 * operation's arguments.
 *
 * @param replyBytes how many bytes to skip when this segment is used to parse a reply
 */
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

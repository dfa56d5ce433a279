package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;

/**
 * A type that stands on the wire as one unsigned number, and so can also fill some bits of one.
 *
 * @param <T> as code holds it
 */
public interface IntegerCodedType<T> extends FieldType<T> {
    /** Its width where it stands alone, high byte first. */
    int bytes();

    long codeOf(T value);

    /**
     * The value that a code stands for.
     *
     * @throws UnknownCodeException if there is none
     */
    T valueOf(long code);

    @Override
    default byte[] encode(T value) {
        return BigEndian.toBytes(codeOf(value), bytes());
    }

    @Override
    default T decode(ByteBuffer bytes) {
        return valueOf(BigEndian.read(bytes, bytes()));
    }
}

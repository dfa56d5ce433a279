package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;

/**
 * A type that stands on the wire as one unsigned number, and so can also fill some bits of one.
 *
 * @param <T> as code holds it
 */
public interface Coded<T> extends Type<T> {
    /** Its width where it stands alone, high byte first. */
    int bytes();

    long codeOf(T value);

    /**
     * The value that a code stands for.
     *
     * @throws UnknownValue if there is none
     */
    T valueOf(long code);

    @Override
    default byte[] encode(T value) {
        return Unsigned.bytes(codeOf(value), bytes());
    }

    @Override
    default T decode(ByteBuffer bytes) {
        return valueOf(Unsigned.take(bytes, bytes()));
    }
}

package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;

/**
 * A type that is encoded as one unsigned integer, so that it can also be packed into {@link BitFields}.
 *
 * @param <T> the Java type of the value
 */
public interface IntegerCodedType<T> extends FieldType<T> {
    /** Returns the number of bytes that the big-endian integer occupies when it is not packed with other fields. */
    int bytes();

    long codeOf(T value);

    /**
     * Returns the value for a code.
     *
     * @throws UnknownCodeException if the code is not known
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

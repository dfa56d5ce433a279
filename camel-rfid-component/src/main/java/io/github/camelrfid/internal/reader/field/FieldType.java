package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * A kind of value, in its three forms: as people give and see it, as code holds it, and as bytes.
 *
 * @param <T> as code holds it
 */
public interface FieldType<T> {
    /** What may be given, in words that follow "must be". */
    String allowed();

    /**
     * Checks what was given in JSON, a map or a URI.
     *
     * @throws IllegalArgumentException with words that follow "but", and never repeat hex, which may be a secret
     */
    T parse(Object given);

    byte[] encode(T value);

    /**
     * Takes its bytes from the buffer. It does not check a range: readers hold values that their manuals do not allow.
     *
     * @throws BufferUnderflowException if there are too few
     * @throws UnknownCodeException if they stand for no value
     */
    T decode(ByteBuffer bytes);

    /** Text, a number, a boolean, or a list or map of these, which {@link #parse} takes back. */
    default Object toJsonValue(T value) {
        return requireNonNull(value);
    }
}

package io.github.camelrfid.internal.reader.field;

import static java.util.Objects.requireNonNull;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * Converts a value between its three forms: user input and JSON output, a Java object, and bytes on the wire.
 *
 * @param <T> the Java type of the value
 */
public interface FieldType<T> {
    /** Describes the allowed values, in words that follow "must be" in an error message. */
    String allowed();

    /**
     * Validates and converts a value from JSON, a map or a URI.
     *
     * @throws IllegalArgumentException if the value is invalid. The message is appended to a text such as "count must
     *     be a number, but". It must not quote hex input, which may be a secret
     */
    T parse(Object given);

    byte[] encode(T value);

    /**
     * Reads a value from the buffer. The range is not checked, because readers hold values that their manuals do not
     * allow.
     *
     * @throws BufferUnderflowException if the buffer has too few bytes
     * @throws UnknownCodeException if the bytes are not a known code
     */
    T decode(ByteBuffer bytes);

    /** Returns the value as a string, number, boolean, list or map that {@link #parse} accepts. */
    default Object toJsonValue(T value) {
        return requireNonNull(value);
    }
}

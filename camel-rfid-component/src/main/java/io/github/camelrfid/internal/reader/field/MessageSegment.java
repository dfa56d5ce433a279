package io.github.camelrfid.internal.reader.field;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** A run of bytes in a request or reply, such as one field or some constant bytes. */
public interface MessageSegment {
    /** Returns the fields of this segment, which are the arguments of a request or the results of a reply. */
    List<FieldSpec<?>> fields();

    /**
     * Encodes the segment.
     *
     * @throws IllegalArgumentException if the values contradict each other
     */
    byte[] encode(FieldValues values);

    /**
     * Reads the segment from the buffer, and returns {@code known} with the segment's values added.
     *
     * @throws BufferUnderflowException if the buffer has too few bytes
     */
    FieldValues read(ByteBuffer bytes, FieldValues known);

    /**
     * Returns a segment of constant bytes. Encoding writes these bytes. Decoding skips that many bytes without checking
     * them.
     */
    static MessageSegment fixed(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length);
        Arrays.stream(values).forEach(value -> bytes.put((byte) value));
        return new ComputedSegment(List.of(), given -> bytes.array(), values.length);
    }

    /** Returns a segment that is skipped in a reply and filled with zeros in a request. */
    static MessageSegment unused(int bytes) {
        return fixed(new int[bytes]);
    }

    /**
     * Returns a segment whose bytes are computed from a request's arguments, such as a length prefix.
     *
     * @param arguments the arguments that the computation needs and that no other segment declares
     */
    static MessageSegment computed(Function<FieldValues, byte[]> bytes, FieldSpec<?>... arguments) {
        return new ComputedSegment(List.of(arguments), bytes, 0);
    }

    /** Returns a segment without any bytes. Its only purpose is to make the operation accept {@code argument}. */
    static MessageSegment unsent(FieldSpec<?> argument) {
        return computed(values -> new byte[0], argument);
    }

    /**
     * Returns segments that are present only if a condition holds. When a reply is decoded, the condition can also test
     * the arguments of the request.
     *
     * @param conditionText the condition in words. Error messages and the reference page print it after "only when"
     */
    static MessageSegment when(Predicate<FieldValues> condition, String conditionText, MessageSegment... parts) {
        return new ConditionalSegment(condition, conditionText, MessageLayout.of(parts));
    }
}

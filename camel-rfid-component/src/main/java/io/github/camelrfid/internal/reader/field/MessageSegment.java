package io.github.camelrfid.internal.reader.field;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** A stretch of a request or a reply. */
public interface MessageSegment {
    /** The fields that people give or see. */
    List<FieldSpec<?>> fields();

    /**
     * Its bytes.
     *
     * @throws IllegalArgumentException if the values do not go together
     */
    byte[] encode(FieldValues values);

    /**
     * Takes its bytes from the buffer, and adds its values to those known so far.
     *
     * @throws BufferUnderflowException if there are too few
     */
    FieldValues read(ByteBuffer bytes, FieldValues known);

    /** Bytes that a request always has. In a reply, so many are passed over. */
    static MessageSegment fixed(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length);
        Arrays.stream(values).forEach(value -> bytes.put((byte) value));
        return new ComputedSegment(List.of(), given -> bytes.array(), values.length);
    }

    /** So many bytes of a reply that mean nothing to us, or zeros in a request. */
    static MessageSegment unused(int bytes) {
        return fixed(new int[bytes]);
    }

    /** Bytes of a request that follow from its values, such as a length. It may take arguments for that. */
    static MessageSegment computed(Function<FieldValues, byte[]> bytes, FieldSpec<?>... arguments) {
        return new ComputedSegment(List.of(arguments), bytes, 0);
    }

    /** An argument that is not sent. */
    static MessageSegment unsent(FieldSpec<?> argument) {
        return computed(values -> new byte[0], argument);
    }

    /**
     * Parts that are there only on a condition. In a reply it sees the request's values too.
     *
     * @param words the condition as people read it, after "only when"
     */
    static MessageSegment when(Predicate<FieldValues> condition, String words, MessageSegment... parts) {
        return new ConditionalSegment(condition, words, MessageLayout.of(parts));
    }
}

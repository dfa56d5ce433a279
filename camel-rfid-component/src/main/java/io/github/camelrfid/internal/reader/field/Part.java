package io.github.camelrfid.internal.reader.field;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** A stretch of a request or a reply. */
public interface Part {
    /** The fields that people give or see. */
    List<Field<?>> fields();

    /**
     * Its bytes.
     *
     * @throws IllegalArgumentException if the values do not go together
     */
    byte[] encode(Values values);

    /**
     * Takes its bytes from the buffer, and adds its values to those known so far.
     *
     * @throws BufferUnderflowException if there are too few
     */
    Values read(ByteBuffer bytes, Values known);

    /** Bytes that a request always has. In a reply, so many are passed over. */
    static Part fixed(int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length);
        Arrays.stream(values).forEach(value -> bytes.put((byte) value));
        return new Derived(List.of(), given -> bytes.array(), values.length);
    }

    /** So many bytes of a reply that mean nothing to us, or zeros in a request. */
    static Part unused(int bytes) {
        return fixed(new int[bytes]);
    }

    /** Bytes of a request that follow from its values, such as a length. It may take arguments for that. */
    static Part derived(Function<Values, byte[]> bytes, Field<?>... arguments) {
        return new Derived(List.of(arguments), bytes, 0);
    }

    /** An argument that is not sent. */
    static Part unsent(Field<?> argument) {
        return derived(values -> new byte[0], argument);
    }

    /**
     * Parts that are there only on a condition. In a reply it sees the request's values too.
     *
     * @param words the condition as people read it, after "only when"
     */
    static Part when(Predicate<Values> condition, String words, Part... parts) {
        return new Conditional(condition, words, Layout.of(parts));
    }
}

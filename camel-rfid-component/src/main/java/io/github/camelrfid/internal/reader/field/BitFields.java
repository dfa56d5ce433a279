package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;

/** Several fields packed into one big-endian integer of {@code bytes} bytes. Unused bits are sent as zeros. */
public record BitFields(int bytes, List<Slice<?>> slices) implements MessageSegment {
    /**
     * A field that occupies {@code count} bits of the integer, starting at bit {@code lowest}.
     *
     * @param <T> the Java type of the value
     */
    public record Slice<T>(FieldSpec<T> field, IntegerCodedType<T> type, int lowest, int count) {
        /** Returns {@code number} with the bits of this field set to the value. */
        public long put(long number, T value) {
            return (number & ~(mask() << lowest)) | (type.codeOf(value) & mask()) << lowest;
        }

        /**
         * Extracts the value of this field from {@code number}.
         *
         * @throws UnknownCodeException if the bits are not a known code
         */
        public T get(long number) {
            return type.valueOf((number >> lowest) & mask());
        }

        private long mask() {
            return (1L << count) - 1;
        }

        long encode(long number, FieldValues values) {
            return field.required() || values.find(field).isPresent() ? put(number, values.get(field)) : number;
        }

        FieldValues read(long number, FieldValues known) {
            try {
                return known.with(field, get(number));
            } catch (UnknownCodeException unknown) {
                return known.withUnknown(field, unknown);
            }
        }
    }

    public static BitFields of(int bytes, Slice<?>... slices) {
        return new BitFields(bytes, List.of(slices));
    }

    @Override
    public List<FieldSpec<?>> fields() {
        return slices.stream().<FieldSpec<?>>map(Slice::field).toList();
    }

    @Override
    public byte[] encode(FieldValues values) {
        long number = 0;
        for (Slice<?> slice : slices) {
            number = slice.encode(number, values);
        }
        return BigEndian.toBytes(number, bytes);
    }

    @Override
    public FieldValues read(ByteBuffer from, FieldValues known) {
        long number = BigEndian.read(from, bytes);
        FieldValues values = known;
        for (Slice<?> slice : slices) {
            values = slice.read(number, values);
        }
        return values;
    }
}

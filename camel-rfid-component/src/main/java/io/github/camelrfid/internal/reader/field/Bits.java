package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;

/** Fields that share one number of so many bytes, high byte first. Bits that none of them has are sent as zeros. */
public record Bits(int bytes, List<Slice<?>> slices) implements Part {
    /**
     * A field in some bits of a number.
     *
     * @param <T> its value
     */
    public record Slice<T>(Field<T> field, Coded<T> type, int lowest, int count) {
        /** The number, with these bits replaced. */
        public long put(long number, T value) {
            return (number & ~(mask() << lowest)) | (type.codeOf(value) & mask()) << lowest;
        }

        /**
         * The value that these bits of the number hold.
         *
         * @throws UnknownValue if they stand for none
         */
        public T get(long number) {
            return type.valueOf((number >> lowest) & mask());
        }

        private long mask() {
            return (1L << count) - 1;
        }

        long encode(long number, Values values) {
            return field.required() || values.find(field).isPresent() ? put(number, values.get(field)) : number;
        }

        Values read(long number, Values known) {
            try {
                return known.with(field, get(number));
            } catch (UnknownValue unknown) {
                return known.withUnknown(field, unknown);
            }
        }
    }

    public static Bits of(int bytes, Slice<?>... slices) {
        return new Bits(bytes, List.of(slices));
    }

    @Override
    public List<Field<?>> fields() {
        return slices.stream().<Field<?>>map(Slice::field).toList();
    }

    @Override
    public byte[] encode(Values values) {
        long number = 0;
        for (Slice<?> slice : slices) {
            number = slice.encode(number, values);
        }
        return Unsigned.bytes(number, bytes);
    }

    @Override
    public Values read(ByteBuffer from, Values known) {
        long number = Unsigned.take(from, bytes);
        Values values = known;
        for (Slice<?> slice : slices) {
            values = slice.read(number, values);
        }
        return values;
    }
}

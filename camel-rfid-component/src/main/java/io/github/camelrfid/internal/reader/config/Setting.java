package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.reader.field.Bits;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Type;
import io.github.camelrfid.internal.reader.field.UnknownValue;
import io.github.camelrfid.internal.reader.field.Unsigned;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A field of the document, and its place in a section. It is put together once, by the methods that return it.
 *
 * @param <T> its value
 */
public final class Setting<T> {
    final Field<T> field;
    private final Function<byte[], Optional<T>> getter;
    private final BiFunction<byte[], T, byte[]> putter;
    private Predicate<byte[]> applies = section -> true;
    private String condition = "";
    private Predicate<String> cutsTransport = transport -> false;
    private boolean ownAddress;

    private Setting(Field<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> putter) {
        this.field = field.optional();
        this.getter = getter;
        this.putter = putter;
    }

    /**
     * One with a layout of its own.
     *
     * @param getter finds it in a section; empty leaves it out of the document
     * @param putter gets a copy of the section, and gives the section with the value in it; it may throw {@link
     *     IllegalArgumentException}
     */
    public static <T> Setting<T> of(
            Field<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> putter) {
        return new Setting<>(field, getter, putter);
    }

    /** One whose bytes begin at this offset. */
    public static <T> Setting<T> at(int offset, Field<T> field) {
        return of(
                field,
                section -> Optional.of(field.type().decode(from(offset, section))),
                (section, value) ->
                        from(offset, section).put(field.type().encode(value)).array());
    }

    public static <T> Setting<T> at(int offset, String name, Type<T> type, String description) {
        return at(offset, Field.of(name, type, description));
    }

    /** One in some bits of the byte at this offset. */
    public static <T> Setting<T> at(int offset, Bits.Slice<T> bits) {
        return of(
                bits.field(),
                section -> Optional.of(bits.get(Unsigned.take(from(offset, section), 1))),
                (section, value) -> {
                    section[offset] = (byte) bits.put(section[offset], value);
                    return section;
                });
    }

    /** One that is the whole section, whose length it sets. */
    public static <T> Setting<T> whole(Field<T> field) {
        return of(
                field,
                section -> Optional.of(field.type().decode(ByteBuffer.wrap(section))),
                (section, value) -> field.type().encode(value));
    }

    private static ByteBuffer from(int offset, byte[] section) {
        return ByteBuffer.wrap(section).position(Math.min(offset, section.length));
    }

    /** It is shown, and may be named, only while the section with the settings before it meets a condition. */
    public Setting<T> onlyWhen(Predicate<byte[]> holds, String words) {
        applies = holds;
        condition = words;
        return this;
    }

    /** A change may cut any link. So it is written last, and not read back. */
    public Setting<T> cutsLink() {
        cutsTransport = transport -> true;
        return this;
    }

    /** A change may cut a link of these transports. */
    public Setting<T> cutsLinkOver(String... transports) {
        cutsTransport = Set.of(transports)::contains;
        return this;
    }

    /** No two readers may have the same, so a document for several may not hold it. */
    public Setting<T> ownAddress() {
        ownAddress = true;
        return this;
    }

    boolean isOwnAddress() {
        return ownAddress;
    }

    boolean cuts(ReaderSession session) {
        return cutsTransport.test(session.transport());
    }

    /** As the document shows it, or the code where the reader's value has no name. */
    Optional<Object> show(byte[] section) {
        try {
            return applies.test(section) ? getter.apply(section).map(field.type()::show) : Optional.empty();
        } catch (UnknownValue unknown) {
            return Optional.of(unknown.code());
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /** Whether a document may hold what is shown, and means by it what the reader holds. */
    boolean isAllowed(byte[] section) {
        try {
            getter.apply(section).map(field.type()::show).ifPresent(field::parse);
            return true;
        } catch (UnknownValue | IllegalArgumentException e) {
            return false;
        }
    }

    /**
     * The section with the document's value in it. Where it has that value, it keeps its very bytes.
     *
     * @throws IllegalArgumentException if the value does not fit this reader
     */
    byte[] apply(byte[] section, Values document) {
        if (!applies.test(section)) {
            throw new IllegalArgumentException("'" + field.name() + "' may be given only when " + condition);
        }
        T value = document.get(field);
        if (show(section).filter(field.type().show(value)::equals).isPresent() && isAllowed(section)) {
            return section;
        }
        try {
            return putter.apply(section.clone(), value);
        } catch (BufferOverflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("this reader has no place for '" + field.name() + "'", e);
        }
    }

    /** Whether the section has the document's value. */
    boolean holds(byte[] section, Values document) {
        try {
            return Arrays.equals(apply(section, document), section);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    Object showGiven(Values document) {
        return field.type().show(document.get(field));
    }
}

package io.github.camelrfid.internal.reader.config;

import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.field.BitFields;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.UnknownCodeException;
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
public final class ConfigSetting<T> {
    final FieldSpec<T> field;
    private final Function<byte[], Optional<T>> getter;
    private final BiFunction<byte[], T, byte[]> setter;
    private Predicate<byte[]> applicable = section -> true;
    private String condition = "";
    private Predicate<String> disconnectsTransport = transport -> false;
    private boolean uniqueAddress;

    private ConfigSetting(
            FieldSpec<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> putter) {
        this.field = field.optional();
        this.getter = getter;
        this.setter = putter;
    }

    /**
     * One with a layout of its own.
     *
     * @param getter finds it in a section; empty leaves it out of the document
     * @param putter gets a copy of the section, and gives the section with the value in it; it may throw {@link
     *     IllegalArgumentException}
     */
    public static <T> ConfigSetting<T> of(
            FieldSpec<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> putter) {
        return new ConfigSetting<>(field, getter, putter);
    }

    /** One whose bytes begin at this offset. */
    public static <T> ConfigSetting<T> at(int offset, FieldSpec<T> field) {
        return of(
                field,
                section -> Optional.of(field.type().decode(from(offset, section))),
                (section, value) ->
                        from(offset, section).put(field.type().encode(value)).array());
    }

    public static <T> ConfigSetting<T> at(int offset, String name, FieldType<T> type, String description) {
        return at(offset, FieldSpec.of(name, type, description));
    }

    /** One in some bits of the byte at this offset. */
    public static <T> ConfigSetting<T> at(int offset, BitFields.Slice<T> bits) {
        return of(
                bits.field(),
                section -> Optional.of(bits.get(BigEndian.read(from(offset, section), 1))),
                (section, value) -> {
                    section[offset] = (byte) bits.put(section[offset], value);
                    return section;
                });
    }

    /** One that is the whole section, whose length it sets. */
    public static <T> ConfigSetting<T> wholeSection(FieldSpec<T> field) {
        return of(
                field,
                section -> Optional.of(field.type().decode(ByteBuffer.wrap(section))),
                (section, value) -> field.type().encode(value));
    }

    private static ByteBuffer from(int offset, byte[] section) {
        return ByteBuffer.wrap(section).position(Math.min(offset, section.length));
    }

    /** It is shown, and may be named, only while the section with the settings before it meets a condition. */
    public ConfigSetting<T> onlyWhen(Predicate<byte[]> holds, String words) {
        applicable = holds;
        condition = words;
        return this;
    }

    /** A change may cut any link. So it is written last, and not read back. */
    public ConfigSetting<T> mayDisconnect() {
        disconnectsTransport = transport -> true;
        return this;
    }

    /** A change may cut a link of these transports. */
    public ConfigSetting<T> mayDisconnectOver(String... transports) {
        disconnectsTransport = Set.of(transports)::contains;
        return this;
    }

    /** No two readers may have the same, so a document for several may not hold it. */
    public ConfigSetting<T> uniqueAddress() {
        uniqueAddress = true;
        return this;
    }

    boolean isUniqueAddress() {
        return uniqueAddress;
    }

    boolean disconnects(ReaderSession session) {
        return disconnectsTransport.test(session.transport());
    }

    /** As the document shows it, or the code where the reader's value has no name. */
    Optional<Object> currentValue(byte[] section) {
        try {
            return applicable.test(section) ? getter.apply(section).map(field.type()::toJsonValue) : Optional.empty();
        } catch (UnknownCodeException unknown) {
            return Optional.of(unknown.code());
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /** Whether a document may hold what is shown, and means by it what the reader holds. */
    boolean isAllowed(byte[] section) {
        try {
            getter.apply(section).map(field.type()::toJsonValue).ifPresent(field::parse);
            return true;
        } catch (UnknownCodeException | IllegalArgumentException e) {
            return false;
        }
    }

    /**
     * The section with the document's value in it. Where it has that value, it keeps its very bytes.
     *
     * @throws IllegalArgumentException if the value does not fit this reader
     */
    byte[] apply(byte[] section, FieldValues document) {
        if (!applicable.test(section)) {
            throw new IllegalArgumentException("'" + field.name() + "' may be given only when " + condition);
        }
        T value = document.get(field);
        if (currentValue(section)
                        .filter(field.type().toJsonValue(value)::equals)
                        .isPresent()
                && isAllowed(section)) {
            return section;
        }
        try {
            return setter.apply(section.clone(), value);
        } catch (BufferOverflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("this reader has no place for '" + field.name() + "'", e);
        }
    }

    /** Whether the section has the document's value. */
    boolean hasRequestedValue(byte[] section, FieldValues document) {
        try {
            return Arrays.equals(apply(section, document), section);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    Object requestedValue(FieldValues document) {
        return field.type().toJsonValue(document.get(field));
    }
}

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
 * A field of the configuration document, and its position in the bytes of a {@link ConfigSection}. Configure an
 * instance once, with the chainable methods.
 *
 * @param <T> the Java type of the value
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
            FieldSpec<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> setter) {
        this.field = field.optional();
        this.getter = getter;
        this.setter = setter;
    }

    /**
     * Creates a setting with a custom encoding.
     *
     * @param getter extracts the value from the section, or returns empty to omit the setting from the document
     * @param setter stores the value in a copy of the section and returns the new bytes; it may throw
     *     {@link IllegalArgumentException}
     */
    public static <T> ConfigSetting<T> of(
            FieldSpec<T> field, Function<byte[], Optional<T>> getter, BiFunction<byte[], T, byte[]> setter) {
        return new ConfigSetting<>(field, getter, setter);
    }

    /** Creates a setting whose bytes start at this offset. */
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

    /** Creates a setting that occupies some bits of the byte at this offset. */
    public static <T> ConfigSetting<T> at(int offset, BitFields.Slice<T> bits) {
        return of(
                bits.field(),
                section -> Optional.of(bits.get(BigEndian.read(from(offset, section), 1))),
                (section, value) -> {
                    section[offset] = (byte) bits.put(section[offset], value);
                    return section;
                });
    }

    /** Creates a setting that fills the whole section, so that its value determines the section's length. */
    public static <T> ConfigSetting<T> wholeSection(FieldSpec<T> field) {
        return of(
                field,
                section -> Optional.of(field.type().decode(ByteBuffer.wrap(section))),
                (section, value) -> field.type().encode(value));
    }

    private static ByteBuffer from(int offset, byte[] section) {
        return ByteBuffer.wrap(section).position(Math.min(offset, section.length));
    }

    /**
     * Makes the setting readable and writable only while the bytes of its section meet a condition. In a setConfig
     * request, the condition is tested after the preceding settings have been applied to those bytes.
     *
     * @param conditionText describes the condition in error messages, after the words "only when"
     */
    public ConfigSetting<T> onlyWhen(Predicate<byte[]> test, String conditionText) {
        applicable = test;
        condition = conditionText;
        return this;
    }

    /** Marks a setting whose change may disconnect the reader. Such a setting is written last and is not read back. */
    public ConfigSetting<T> mayDisconnect() {
        disconnectsTransport = transport -> true;
        return this;
    }

    /**
     * Marks a setting whose change may disconnect the reader if the link uses one of these transports. See
     * {@link #mayDisconnect}.
     */
    public ConfigSetting<T> mayDisconnectOver(String... transports) {
        disconnectsTransport = Set.of(transports)::contains;
        return this;
    }

    /**
     * Marks a setting that must differ on each reader, such as an IP address. A document that is shared by several
     * readers must not contain this setting.
     */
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

    /** Returns the JSON value of the setting, or the raw code if the reader's value has no name. */
    Optional<Object> currentValue(byte[] section) {
        try {
            return applicable.test(section) ? getter.apply(section).map(field.type()::toJsonValue) : Optional.empty();
        } catch (UnknownCodeException unknown) {
            return Optional.of(unknown.code());
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /**
     * Returns whether a setConfig request would accept the reader's current value of this setting.
     *
     * @param section the bytes of the configuration section, as read from the reader
     */
    boolean isAllowed(byte[] section) {
        try {
            getter.apply(section).map(field.type()::toJsonValue).ifPresent(field::parse);
            return true;
        } catch (UnknownCodeException | IllegalArgumentException e) {
            return false;
        }
    }

    /**
     * Returns the section's bytes with this setting changed to the value that the configuration document gives. If the
     * setting already has that value, the bytes are returned unchanged.
     *
     * @throws IllegalArgumentException if this reader cannot store the value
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
            throw new IllegalArgumentException("this reader cannot store '" + field.name() + "'", e);
        }
    }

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

package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes an argument, a reply field or a configuration setting. Instances are immutable.
 *
 * @param name the name in JSON, where dots separate the names of nested objects
 * @param required whether the field must be present in a request or reply
 * @param isAuxiliary true for an argument that affects only how an operation runs; see {@link #auxiliary}
 * @param defaultValue the value to use if the field is absent
 * @param <T> the Java type of the value
 */
public record FieldSpec<T>(
        String name,
        FieldType<T> type,
        String description,
        boolean required,
        boolean isSecret,
        boolean isAuxiliary,
        @Nullable T defaultValue)
        implements MessageSegment {

    public static <T> FieldSpec<T> of(String name, FieldType<T> type, String description) {
        return new FieldSpec<>(name, type, description, true, false, false, null);
    }

    /**
     * Returns a copy of this field that is optional. An optional field without a value is left out of an encoded
     * request. A reply may end before an optional field, and the field then has no value.
     */
    public FieldSpec<T> optional() {
        return new FieldSpec<>(name, type, description, false, isSecret, isAuxiliary, defaultValue);
    }

    /**
     * Returns a copy of this field that is optional and has a default value. {@code given} is parsed like user input.
     */
    public FieldSpec<T> withDefault(Object given) {
        return new FieldSpec<>(name, type, description, false, isSecret, isAuxiliary, type.parse(given));
    }

    /**
     * Returns a copy that is marked as a password or key. The name must end in Password or Secret, because Camel masks
     * URI options by their names.
     */
    public FieldSpec<T> secret() {
        if (!name.endsWith("Password") && !name.endsWith("Secret")) {
            throw new IllegalStateException("The name of the secret " + name + " must end in Password or Secret");
        }
        return new FieldSpec<>(name, type, description, required, true, isAuxiliary, defaultValue);
    }

    /**
     * Returns a copy that is marked as auxiliary. An auxiliary argument controls only how an operation runs, not what
     * it writes or where. A request that changes something normally rejects an argument whose value is null. For an
     * auxiliary argument, null simply counts as absent.
     */
    public FieldSpec<T> auxiliary() {
        return new FieldSpec<>(name, type, description, required, isSecret, true, defaultValue);
    }

    /**
     * Places the field in {@code count} bits of an integer, starting at bit {@code lowest}. The field's type must be an
     * {@link IntegerCodedType}.
     */
    public BitFields.Slice<T> bits(int lowest, int count) {
        return new BitFields.Slice<>(this, (IntegerCodedType<T>) type, lowest, count);
    }

    public BitFields.Slice<T> bit(int position) {
        return bits(position, 1);
    }

    /** Describes the allowed values and the default, for the reference page. */
    public String allowed() {
        return type.allowed() + (defaultValue == null ? "" : "; default " + type.toJsonValue(defaultValue));
    }

    /**
     * Validates and converts user input.
     *
     * @throws IllegalArgumentException if the input is invalid; the message names the field and its allowed values
     */
    public T parse(Object given) {
        try {
            return type.parse(given);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("'" + name + "' must be " + type.allowed() + ", but " + e.getMessage());
        }
    }

    IllegalArgumentException missing() {
        return new IllegalArgumentException("'" + name + "' is missing. It must be " + type.allowed());
    }

    @Override
    public List<FieldSpec<?>> fields() {
        return List.of(this);
    }

    @Override
    public byte[] encode(FieldValues values) {
        return required || values.find(this).isPresent() ? type.encode(values.get(this)) : new byte[0];
    }

    @Override
    public FieldValues read(ByteBuffer bytes, FieldValues known) {
        try {
            return required || bytes.hasRemaining() ? known.with(this, type.decode(bytes)) : known;
        } catch (UnknownCodeException unknown) {
            return known.withUnknown(this, unknown);
        }
    }
}

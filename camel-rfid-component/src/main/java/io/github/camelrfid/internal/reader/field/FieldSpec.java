package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named value: an argument, a part of a reply, or a setting. Its methods return changed copies.
 *
 * @param name dots lead into nested objects
 * @param required whether a request must give it and a reply must hold it
 * @param isAuxiliary whether it says only how a change is made, and neither where nor what
 * @param defaultValue its value where it is not given
 * @param <T> its value as code holds it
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

    /** A request that does not give it leaves its bytes out, and a reply may end before it. */
    public FieldSpec<T> optional() {
        return new FieldSpec<>(name, type, description, false, isSecret, isAuxiliary, defaultValue);
    }

    /** With a default, written as people would give it. */
    public FieldSpec<T> withDefault(Object given) {
        return new FieldSpec<>(name, type, description, false, isSecret, isAuxiliary, type.parse(given));
    }

    /** A password or key. Its name must end in Password or Secret, as Camel masks a URI's options by name. */
    public FieldSpec<T> secret() {
        if (!name.endsWith("Password") && !name.endsWith("Secret")) {
            throw new IllegalStateException("The name of the secret " + name + " must end in Password or Secret");
        }
        return new FieldSpec<>(name, type, description, required, true, isAuxiliary, defaultValue);
    }

    /** It says only how a change is made, so a null may stand for leaving it out. */
    public FieldSpec<T> auxiliary() {
        return new FieldSpec<>(name, type, description, required, isSecret, true, defaultValue);
    }

    /** The same value in so many bits of a number, the lowest of which has this place. Its type must be a coded one. */
    public BitFields.Slice<T> bits(int lowest, int count) {
        return new BitFields.Slice<>(this, (IntegerCodedType<T>) type, lowest, count);
    }

    public BitFields.Slice<T> bit(int place) {
        return bits(place, 1);
    }

    /** Its values in words, with the default. */
    public String allowed() {
        return type.allowed() + (defaultValue == null ? "" : "; default " + type.toJsonValue(defaultValue));
    }

    /**
     * Checks what was given.
     *
     * @throws IllegalArgumentException naming the field and what is allowed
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

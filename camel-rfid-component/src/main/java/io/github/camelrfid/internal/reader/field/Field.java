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
 * @param fallback its value where it is not given
 * @param <T> its value as code holds it
 */
public record Field<T>(
        String name,
        Type<T> type,
        String description,
        boolean required,
        boolean isSecret,
        boolean isAuxiliary,
        @Nullable T fallback)
        implements Part {

    public static <T> Field<T> of(String name, Type<T> type, String description) {
        return new Field<>(name, type, description, true, false, false, null);
    }

    /** A request that does not give it leaves its bytes out, and a reply may end before it. */
    public Field<T> optional() {
        return new Field<>(name, type, description, false, isSecret, isAuxiliary, fallback);
    }

    /** With a default, written as people would give it. */
    public Field<T> orElse(Object given) {
        return new Field<>(name, type, description, false, isSecret, isAuxiliary, type.parse(given));
    }

    /** A password or key. Its name must end in Password or Secret, as Camel masks a URI's options by name. */
    public Field<T> secret() {
        if (!name.endsWith("Password") && !name.endsWith("Secret")) {
            throw new IllegalStateException("The name of the secret " + name + " must end in Password or Secret");
        }
        return new Field<>(name, type, description, required, true, isAuxiliary, fallback);
    }

    /** It says only how a change is made, so a null may stand for leaving it out. */
    public Field<T> auxiliary() {
        return new Field<>(name, type, description, required, isSecret, true, fallback);
    }

    /** The same value in so many bits of a number, the lowest of which has this place. Its type must be a coded one. */
    public Bits.Slice<T> bits(int lowest, int count) {
        return new Bits.Slice<>(this, (Coded<T>) type, lowest, count);
    }

    public Bits.Slice<T> bit(int place) {
        return bits(place, 1);
    }

    /** Its values in words, with the default. */
    public String allowed() {
        return type.allowed() + (fallback == null ? "" : "; default " + type.show(fallback));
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
    public List<Field<?>> fields() {
        return List.of(this);
    }

    @Override
    public byte[] encode(Values values) {
        return required || values.find(this).isPresent() ? type.encode(values.get(this)) : new byte[0];
    }

    @Override
    public Values read(ByteBuffer bytes, Values known) {
        try {
            return required || bytes.hasRemaining() ? known.with(this, type.decode(bytes)) : known;
        } catch (UnknownValue unknown) {
            return known.withUnknown(this, unknown);
        }
    }
}

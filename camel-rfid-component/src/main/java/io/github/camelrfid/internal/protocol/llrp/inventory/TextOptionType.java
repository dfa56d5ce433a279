package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;

/** The type of an option that is written as text with its own syntax. The value's {@code toString} returns that text. */
record TextOptionType<T>(String allowed, Function<String, Optional<T>> parser) implements FieldType<T> {
    @Override
    public T parse(Object given) {
        return parser.apply(given.toString().strip())
                .orElseThrow(() -> new IllegalArgumentException("it is " + TextUtils.quoted(given.toString())));
    }

    @Override
    public byte[] encode(T value) {
        return String.valueOf(value).getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public T decode(ByteBuffer bytes) {
        return parse(StandardCharsets.UTF_8.decode(bytes));
    }

    @Override
    public Object toJsonValue(T value) {
        return String.valueOf(value);
    }
}

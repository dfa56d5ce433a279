package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The field type of a list entry that is a JSON object with several fields. None of those fields may be a secret, such
 * as a password.
 */
public record JsonObjectFieldType(MessageLayout layout) implements FieldType<FieldValues> {
    public static JsonObjectFieldType of(MessageSegment... parts) {
        return new JsonObjectFieldType(MessageLayout.of(parts));
    }

    @Override
    public String allowed() {
        return layout.fields().stream()
                .map(field -> field.name() + " (" + field.type().allowed() + ")")
                .collect(Collectors.joining(", ", "an object with ", ""));
    }

    @Override
    public FieldValues parse(Object given) {
        if (given instanceof Map<?, ?> fields) {
            ArgumentSchema schema = new ArgumentSchema(layout.fields());
            FieldValues values = schema.parse(fields);
            schema.rejectNulls(fields);
            return values;
        }
        throw UntypedValueConverter.invalidType(given);
    }

    @Override
    public byte[] encode(FieldValues values) {
        return layout.encode(values);
    }

    @Override
    public FieldValues decode(ByteBuffer bytes) {
        return layout.read(bytes, FieldValues.NONE);
    }

    @Override
    public Object toJsonValue(FieldValues values) {
        return layout.toJsonObject(values, false);
    }
}

package io.github.camelrfid.internal.reader.field;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The segments of a request or reply, in the order in which they are transmitted. */
public record MessageLayout(List<MessageSegment> parts) implements MessageSegment {
    public static final MessageLayout EMPTY = of();

    public static MessageLayout of(MessageSegment... parts) {
        return new MessageLayout(List.of(parts));
    }

    @Override
    public List<FieldSpec<?>> fields() {
        return parts.stream().flatMap(part -> part.fields().stream()).toList();
    }

    @Override
    public byte[] encode(FieldValues values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        parts.forEach(part -> bytes.writeBytes(part.encode(values)));
        return bytes.toByteArray();
    }

    @Override
    public FieldValues read(ByteBuffer bytes, FieldValues known) {
        FieldValues values = known;
        for (MessageSegment part : parts) {
            values = part.read(bytes, values);
        }
        return values;
    }

    /**
     * Decodes a reply, and returns its field values merged with the values in {@code request}. Returns empty if the
     * reply is too short. Extra bytes at the end of the reply are ignored.
     */
    public Optional<FieldValues> decode(byte[] reply, FieldValues request) {
        try {
            return Optional.of(read(ByteBuffer.wrap(reply), request.without(fields())));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /** Returns a new map with the JSON values of this layout's fields. */
    public Map<String, Object> toJsonObject(FieldValues values, boolean revealSecrets) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (FieldSpec<?> field : fields()) {
            if (revealSecrets || !field.isSecret()) {
                values.toJsonValue(field).ifPresent(value -> json.put(field.name(), value));
            }
        }
        return ArgumentSchema.nest(json);
    }
}

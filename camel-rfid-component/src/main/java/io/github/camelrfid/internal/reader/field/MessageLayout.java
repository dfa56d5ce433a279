package io.github.camelrfid.internal.reader.field;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parts of a request or a reply, in the order of the wire. */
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

    /** The request's values and the reply's, or empty if the reply is too short. Bytes past its end are passed over. */
    public Optional<FieldValues> decode(byte[] reply, FieldValues request) {
        try {
            return Optional.of(read(ByteBuffer.wrap(reply), request.without(fields())));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /** The values of its fields as a result shows them, in a new map. */
    public Map<String, Object> toJsonObject(FieldValues values, boolean revealSecrets) {
        Map<String, Object> shown = new LinkedHashMap<>();
        for (FieldSpec<?> field : fields()) {
            if (revealSecrets || !field.isSecret()) {
                values.toJsonValue(field).ifPresent(value -> shown.put(field.name(), value));
            }
        }
        return ArgumentSchema.nest(shown);
    }
}

package io.github.camelrfid.internal.reader.field;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parts of a request or a reply, in the order of the wire. */
public record Layout(List<Part> parts) implements Part {
    public static final Layout EMPTY = of();

    public static Layout of(Part... parts) {
        return new Layout(List.of(parts));
    }

    @Override
    public List<Field<?>> fields() {
        return parts.stream().flatMap(part -> part.fields().stream()).toList();
    }

    @Override
    public byte[] encode(Values values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        parts.forEach(part -> bytes.writeBytes(part.encode(values)));
        return bytes.toByteArray();
    }

    @Override
    public Values read(ByteBuffer bytes, Values known) {
        Values values = known;
        for (Part part : parts) {
            values = part.read(bytes, values);
        }
        return values;
    }

    /** The request's values and the reply's, or empty if the reply is too short. Bytes past its end are passed over. */
    public Optional<Values> decode(byte[] reply, Values request) {
        try {
            return Optional.of(read(ByteBuffer.wrap(reply), request.without(fields())));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    /** The values of its fields as a result shows them, in a new map. */
    public Map<String, Object> show(Values values, boolean revealSecrets) {
        Map<String, Object> shown = new LinkedHashMap<>();
        for (Field<?> field : fields()) {
            if (revealSecrets || !field.isSecret()) {
                values.shown(field).ifPresent(value -> shown.put(field.name(), value));
            }
        }
        return Form.nested(shown);
    }
}

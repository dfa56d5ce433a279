package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Collectors;

/** An object of several fields, as the entry of a list. It holds no secret. */
public record Group(Layout layout) implements Type<Values> {
    public static Group of(Part... parts) {
        return new Group(Layout.of(parts));
    }

    @Override
    public String allowed() {
        return layout.fields().stream()
                .map(field -> field.name() + " (" + field.type().allowed() + ")")
                .collect(Collectors.joining(", ", "an object with ", ""));
    }

    @Override
    public Values parse(Object given) {
        if (given instanceof Map<?, ?> fields) {
            Form form = new Form(layout.fields());
            Values values = form.fill(fields);
            form.refuseNulls(fields);
            return values;
        }
        throw Given.ofWrongKind(given);
    }

    @Override
    public byte[] encode(Values values) {
        return layout.encode(values);
    }

    @Override
    public Values decode(ByteBuffer bytes) {
        return layout.read(bytes, Values.NONE);
    }

    @Override
    public Object show(Values values) {
        return layout.show(values, false);
    }
}

package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;

/** A part of a request or reply that is present only if the values of other fields meet a condition. */
record ConditionalSegment(Predicate<FieldValues> condition, String conditionText, MessageLayout layout)
        implements MessageSegment {
    @Override
    public List<FieldSpec<?>> fields() {
        return layout.fields().stream().<FieldSpec<?>>map(this::asOptional).toList();
    }

    private <T> FieldSpec<T> asOptional(FieldSpec<T> field) {
        String description = field.description() + " Only when " + conditionText + ".";
        return new FieldSpec<>(
                field.name(),
                field.type(),
                description,
                false,
                field.isSecret(),
                field.isAuxiliary(),
                field.defaultValue());
    }

    @Override
    public byte[] encode(FieldValues values) {
        if (condition.test(values)) {
            return layout.encode(values);
        }
        for (FieldSpec<?> field : layout.fields()) {
            if (values.has(field)) {
                throw new IllegalArgumentException("'" + field.name() + "' may be given only when " + conditionText);
            }
        }
        return new byte[0];
    }

    @Override
    public FieldValues read(ByteBuffer bytes, FieldValues known) {
        return condition.test(known) ? layout.read(bytes, known) : known;
    }
}

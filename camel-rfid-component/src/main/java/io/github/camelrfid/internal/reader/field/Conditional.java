package io.github.camelrfid.internal.reader.field;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;

/** Parts that are there only on a condition. */
record Conditional(Predicate<Values> condition, String words, Layout layout) implements Part {
    @Override
    public List<Field<?>> fields() {
        return layout.fields().stream().<Field<?>>map(this::relaxed).toList();
    }

    private <T> Field<T> relaxed(Field<T> field) {
        String description = field.description() + " Only when " + words + ".";
        return new Field<>(
                field.name(),
                field.type(),
                description,
                false,
                field.isSecret(),
                field.isAuxiliary(),
                field.fallback());
    }

    @Override
    public byte[] encode(Values values) {
        if (condition.test(values)) {
            return layout.encode(values);
        }
        for (Field<?> field : layout.fields()) {
            if (values.has(field)) {
                throw new IllegalArgumentException("'" + field.name() + "' may be given only when " + words);
            }
        }
        return new byte[0];
    }

    @Override
    public Values read(ByteBuffer bytes, Values known) {
        return condition.test(known) ? layout.read(bytes, known) : known;
    }
}

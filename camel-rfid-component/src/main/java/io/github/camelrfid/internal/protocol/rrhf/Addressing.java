package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import java.util.List;
import java.util.Locale;

/** Which ISO 15693 labels a command is for. Its text is the argument's value. */
enum Addressing {
    ADDRESSED(0x20),
    SELECTED(0x10),
    UNADDRESSED(0x00);

    static final Field<Addressing> FIELD = field(values());

    final int flag;

    Addressing(int flag) {
        this.flag = flag;
    }

    static Field<Addressing> field(Addressing... allowed) {
        return Field.of(
                        "addressing",
                        Choice.of(List.of(allowed)),
                        "Only addressed takes a tagId. A change in another form needs allowUnaddressed.")
                .orElse(ADDRESSED);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

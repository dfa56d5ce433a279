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

    static final int INVENTORY_FLAG = 0x04;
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

    /** With the inventory flag, the bit of the address flag means "one slot". */
    static boolean namesOneLabel(int flags) {
        return (flags & (INVENTORY_FLAG | SELECTED.flag | ADDRESSED.flag)) == ADDRESSED.flag;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;
import java.util.Locale;

/** Which ISO 15693 labels a command is for. Its text is the argument's value. */
public enum AddressingMode {
    ADDRESSED(0x20),
    SELECTED(0x10),
    UNADDRESSED(0x00);

    public static final int INVENTORY_FLAG = 0x04;
    static final FieldSpec<AddressingMode> FIELD = field(values());

    final int flag;

    AddressingMode(int flag) {
        this.flag = flag;
    }

    static FieldSpec<AddressingMode> field(AddressingMode... allowed) {
        return FieldSpec.of(
                        "addressing",
                        EnumType.of(List.of(allowed)),
                        "Only addressed takes a tagId. A change in another form needs allowUnaddressed.")
                .withDefault(ADDRESSED);
    }

    /** With the inventory flag, the bit of the address flag means "one slot". */
    public static boolean isAddressed(int flags) {
        return (flags & (INVENTORY_FLAG | SELECTED.flag | ADDRESSED.flag)) == ADDRESSED.flag;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

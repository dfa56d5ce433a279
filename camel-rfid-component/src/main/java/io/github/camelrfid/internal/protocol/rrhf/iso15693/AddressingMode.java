package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;
import java.util.Locale;

/**
 * The ISO 15693 addressing modes: a request goes to the tag with a given UID, to the selected tag, or to all tags.
 * {@link #toString()} returns the value of the argument {@code addressing}.
 */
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
                        "How the request reaches the tag. Only the mode addressed takes a"
                                + " tagId. A change in any other mode needs allowUnaddressed=true.")
                .withDefault(ADDRESSED);
    }

    /**
     * Returns whether these request flags address one tag by its UID. If the inventory flag is set, the address bit
     * means "one slot" instead.
     */
    public static boolean isAddressed(int flags) {
        return (flags & (INVENTORY_FLAG | SELECTED.flag | ADDRESSED.flag)) == ADDRESSED.flag;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Bits;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import java.util.Optional;

/** What an ICODE label tells of its protection, its locks and its features. */
final class IcodeInformation {
    static final int CODE = 0x1112;

    static final Field<Number> SPLIT = Field.of(
            "firstHighBlock", Amount.of(0, 78), "The blocks before it are the low page, and the others the high page.");
    static final Bits PROTECTION = Bits.of(
            1,
            protection("lowPage.readProtected", "Whether reading the low page needs a password.")
                    .bit(0),
            protection("lowPage.writeProtected", "Whether writing it does.").bit(1),
            protection("highPage.readProtected", "Whether reading the high page needs a password.")
                    .bit(4),
            protection("highPage.writeProtected", "Whether writing it does.").bit(5));

    static final Field<Boolean> AFI_LOCKED = lock("afi");
    static final Field<Boolean> DSFID_LOCKED = lock("dsfid");
    static final Field<Boolean> EAS_LOCKED = lock("eas");
    static final Field<Boolean> PROTECTION_LOCKED = lock("pageProtection");
    /** That the four bytes of features come low byte first, as on the air, is inferred. */
    static final Layout LAYOUT = Layout.of(
            SPLIT,
            PROTECTION,
            Bits.of(1, AFI_LOCKED.bit(0), EAS_LOCKED.bit(1), DSFID_LOCKED.bit(2), PROTECTION_LOCKED.bit(3)),
            Bits.of(
                    1,
                    feature("pageProtection", 0),
                    feature("counter", 1),
                    feature("easId", 2),
                    feature("easPassword", 3),
                    feature("afiPassword", 4),
                    feature("extendedInventoryRead", 5),
                    feature("easSelection", 6)),
            Bits.of(
                    1,
                    feature("signature", 0),
                    feature("signaturePassword", 1),
                    feature("persistentQuiet", 2),
                    feature("privacy", 4),
                    feature("destroy", 5)),
            Part.unused(1),
            Bits.of(1, feature("moreFeatures", 7)));

    private IcodeInformation() {}

    /** Only some ICODE labels tell of these locks. */
    static LabelCarrier.ReadBack shows(Field<Boolean> lock) {
        return (label, channel, values) -> of(label).map(found -> found.get(lock));
    }

    /** Empty for a label that lacks the command. */
    static Optional<Values> of(Label label) {
        return label.mayBeIcode()
                ? label.tryAsk(Request.of(CODE), false).flatMap(data -> LAYOUT.decode(data, Values.NONE))
                : Optional.empty();
    }

    private static Field<Boolean> protection(String name, String description) {
        return Field.of(name, Flag.PLAIN, description).orElse(false);
    }

    private static Field<Boolean> lock(String name) {
        return Field.of("locked." + name, Flag.PLAIN, "Whether that is fixed for good.");
    }

    private static Bits.Slice<Boolean> feature(String name, int bit) {
        return Field.of("supports." + name, Flag.PLAIN, "Whether the chip has that.")
                .bit(bit);
    }
}

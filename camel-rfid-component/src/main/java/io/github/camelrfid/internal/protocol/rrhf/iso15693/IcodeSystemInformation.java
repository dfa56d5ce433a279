package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.BitFields;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.util.Optional;

/** What an ICODE label tells of its protection, its locks and its features. */
final class IcodeSystemInformation {
    static final int CODE = 0x1112;

    static final FieldSpec<Number> FIRST_HIGH_BLOCK = FieldSpec.of(
            "firstHighBlock",
            NumberType.of(0, 78),
            "The blocks before it are the low page, and the others the high page.");
    static final BitFields PROTECTION = BitFields.of(
            1,
            protectionField("lowPage.readProtected", "Whether reading the low page needs a password.")
                    .bit(0),
            protectionField("lowPage.writeProtected", "Whether writing it does.")
                    .bit(1),
            protectionField("highPage.readProtected", "Whether reading the high page needs a password.")
                    .bit(4),
            protectionField("highPage.writeProtected", "Whether writing it does.")
                    .bit(5));

    static final FieldSpec<Boolean> AFI_LOCKED = lockField("afi");
    static final FieldSpec<Boolean> DSFID_LOCKED = lockField("dsfid");
    static final FieldSpec<Boolean> EAS_LOCKED = lockField("eas");
    static final FieldSpec<Boolean> PROTECTION_LOCKED = lockField("pageProtection");
    /** That the four bytes of features come low byte first, as on the air, is inferred. */
    static final MessageLayout LAYOUT = MessageLayout.of(
            FIRST_HIGH_BLOCK,
            PROTECTION,
            BitFields.of(1, AFI_LOCKED.bit(0), EAS_LOCKED.bit(1), DSFID_LOCKED.bit(2), PROTECTION_LOCKED.bit(3)),
            BitFields.of(
                    1,
                    featureBit("pageProtection", 0),
                    featureBit("counter", 1),
                    featureBit("easId", 2),
                    featureBit("easPassword", 3),
                    featureBit("afiPassword", 4),
                    featureBit("extendedInventoryRead", 5),
                    featureBit("easSelection", 6)),
            BitFields.of(
                    1,
                    featureBit("signature", 0),
                    featureBit("signaturePassword", 1),
                    featureBit("persistentQuiet", 2),
                    featureBit("privacy", 4),
                    featureBit("destroy", 5)),
            MessageSegment.unused(1),
            BitFields.of(1, featureBit("moreFeatures", 7)));

    private IcodeSystemInformation() {}

    /** Only some ICODE labels tell of these locks. */
    static Iso15693CommandFactory.ReadBack verifyLocked(FieldSpec<Boolean> lock) {
        return (tag, channel, values) -> query(tag).map(found -> found.get(lock));
    }

    /** Empty for a label that lacks the command. */
    static Optional<FieldValues> query(Iso15693Access tag) {
        return tag.mayBeIcode()
                ? tag.sendOptional(Request.of(CODE), false).flatMap(data -> LAYOUT.decode(data, FieldValues.NONE))
                : Optional.empty();
    }

    private static FieldSpec<Boolean> protectionField(String name, String description) {
        return FieldSpec.of(name, BooleanType.PLAIN, description).withDefault(false);
    }

    private static FieldSpec<Boolean> lockField(String name) {
        return FieldSpec.of("locked." + name, BooleanType.PLAIN, "Whether that is fixed for good.");
    }

    private static BitFields.Slice<Boolean> featureBit(String name, int bit) {
        return FieldSpec.of("supports." + name, BooleanType.PLAIN, "Whether the chip has that.")
                .bit(bit);
    }
}

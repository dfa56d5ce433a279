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

/** The layout of an ICODE tag's NXP system information (1112): page protection, locks and supported features. */
final class IcodeSystemInformation {
    static final int CODE = 0x1112;

    static final FieldSpec<Number> FIRST_HIGH_BLOCK = FieldSpec.of(
            "firstHighBlock",
            NumberType.of(0, 78),
            "The first block of the high page. The blocks before it form the low page.");
    static final BitFields PROTECTION = BitFields.of(
            1,
            protectionField("lowPage.readProtected", "Whether reading the low page needs a password.")
                    .bit(0),
            protectionField("lowPage.writeProtected", "Whether writing the low page needs a password.")
                    .bit(1),
            protectionField("highPage.readProtected", "Whether reading the high page needs a password.")
                    .bit(4),
            protectionField("highPage.writeProtected", "Whether writing the high page needs a password.")
                    .bit(5));

    static final FieldSpec<Boolean> AFI_LOCKED = lockField("afi");
    static final FieldSpec<Boolean> DSFID_LOCKED = lockField("dsfid");
    static final FieldSpec<Boolean> EAS_LOCKED = lockField("eas");
    static final FieldSpec<Boolean> PROTECTION_LOCKED = lockField("pageProtection");
    /**
     * The layout of the reply. The vendor's manual does not give the order of the four bytes of feature flags. They are
     * assumed to arrive low byte first, which is the order in which the tag transmits them.
     */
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

    /**
     * Returns a check that tells whether the given lock is set on a tag. The check reads the tag's NXP system
     * information, and has no result for a tag that does not support that command.
     */
    static Iso15693CommandFactory.ReadBack verifyLocked(FieldSpec<Boolean> lock) {
        return (tag, channel, values) -> query(tag).map(found -> found.get(lock));
    }

    /** Reads the information, or returns empty if the tag does not support the command. */
    static Optional<FieldValues> query(Iso15693Access tag) {
        return tag.mayBeIcode()
                ? tag.sendOptional(Request.of(CODE), false).flatMap(data -> LAYOUT.decode(data, FieldValues.NONE))
                : Optional.empty();
    }

    private static FieldSpec<Boolean> protectionField(String name, String description) {
        return FieldSpec.of(name, BooleanType.PLAIN, description).withDefault(false);
    }

    private static FieldSpec<Boolean> lockField(String name) {
        return FieldSpec.of("locked." + name, BooleanType.PLAIN, "Whether this setting is permanently locked.");
    }

    private static BitFields.Slice<Boolean> featureBit(String name, int bit) {
        return FieldSpec.of("supports." + name, BooleanType.PLAIN, "Whether the chip supports this feature.")
                .bit(bit);
    }
}

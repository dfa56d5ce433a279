package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ADDRESSED;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ADDRESSED_OR_SELECTED;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ANY_ADDRESSING;
import static io.github.camelrfid.internal.protocol.rrhf.iso15693.Iso15693CommandFactory.ICODE;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.BytesType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageLayout;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The operations that only NXP ICODE tags support: electronic article surveillance (EAS), page protection, privacy mode
 * and destroy.
 */
public final class IcodeOperations {
    private static final String EXAMPLE = "{'tagId':'E004015012345678'";
    private static final String EXAMPLE_WITH_PASSWORDS =
            EXAMPLE + ",'readPassword':'00000000','writePassword':'00000000'";

    private static final FieldSpec<Boolean> EAS_ON =
            FieldSpec.of("on", BooleanType.PLAIN, "Whether EAS is enabled, so that the tag triggers anti-theft gates.");
    private static final SingleCommandOperation<Iso15693Access> GET_EAS = ANY_ADDRESSING
            .command(
                    0x1101,
                    "getEas",
                    Harm.NONE,
                    "Returns whether EAS (the anti-theft alarm) is enabled on an ICODE tag.")
            .returns(EAS_ON)
            .example(EXAMPLE + "}");

    private IcodeOperations() {}

    public static List<Operation<RrhfDriver>> operations() {
        return HfTagOperation.wrapAll(
                Iso15693Access::findAndPresentPasswords,
                Stream.of(easOperations(), pageOperations(), otherOperations())
                        .flatMap(List::stream)
                        .toList());
    }

    public static Operation<RrhfDriver> kill() {
        return new HfTagOperation<>(
                Iso15693Access::find,
                ICODE.verifiedCommand(
                                RrhfCodec.DESTROY,
                                "kill",
                                Harm.IRREVERSIBLE,
                                "Permanently disables an ICODE tag, and verifies that the tag no longer answers.",
                                verifySilent())
                        .takes(IcodePassword.KILL.requiredField)
                        .example("{'tagId':'E0040150A1B2C3D4','killPassword':'0F0F0F0F'}"));
    }

    private static List<Operation<Iso15693Access>> easOperations() {
        Iso15693CommandFactory eas = ANY_ADDRESSING.withFields(IcodePassword.EAS_AFI.currentField);
        FieldSpec<String> which =
                FieldSpec.of("which", EnumType.of("eas", "afi"), "The value to protect with the password.");
        return List.of(
                GET_EAS,
                eas.verifiedCommand(
                                0x1102,
                                "enableEas",
                                Harm.CHANGES,
                                "Enables EAS (the anti-theft alarm) on an ICODE tag.",
                                verifyEas(true))
                        .example(EXAMPLE + "}"),
                eas.verifiedCommand(
                                0x1103,
                                "disableEas",
                                Harm.CHANGES,
                                "Disables EAS (the anti-theft alarm) on an ICODE tag.",
                                verifyEas(false))
                        .example(EXAMPLE + "}"),
                ICODE.withFields(IcodePassword.EAS_AFI.currentField)
                        .unverifiedCommand(
                                0x1111,
                                "writeEasId",
                                Harm.CHANGES,
                                "Sets the EAS id of an ICODE tag. The change cannot be"
                                        + " verified, because no command reads the id.")
                        .takes(FieldSpec.of(
                                "easId", BytesType.of(2), "The EAS id. Its bytes are sent in the given order."))
                        .example(EXAMPLE + ",'easId':'1234'}"),
                eas.verifiedCommand(
                                0x1104,
                                "permalockEas",
                                Harm.IRREVERSIBLE,
                                "Permanently locks the EAS (anti-theft alarm) state of an ICODE tag.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.EAS_LOCKED))
                        .example(EXAMPLE + "}"),
                ADDRESSED_OR_SELECTED
                        .withFields(IcodePassword.EAS_AFI.currentField)
                        .withOption((tag, values) -> values.get(which).equals("afi"))
                        .unverifiedCommand(
                                0x1110,
                                "permanentlyProtectEasOrAfi",
                                Harm.IRREVERSIBLE,
                                "Makes an ICODE tag permanently require its EAS/AFI"
                                        + " password for every change of the EAS state or the AFI.")
                        .takes(MessageSegment.unsent(which))
                        .example(EXAMPLE + ",'which':'afi','easAfiPassword':'00000000'}"));
    }

    private static List<Operation<Iso15693Access>> pageOperations() {
        Iso15693CommandFactory withPasswords =
                ICODE.withFields(IcodePassword.READ.currentField, IcodePassword.WRITE.currentField);
        MessageLayout protection =
                MessageLayout.of(IcodeSystemInformation.FIRST_HIGH_BLOCK, IcodeSystemInformation.PROTECTION);
        return List.of(
                withPasswords
                        .verifiedCommand(
                                0x110A,
                                "protectPages",
                                Harm.CHANGES,
                                "Splits the memory of an ICODE tag into a low and a high page, and sets which accesses"
                                        + " to each page need a password. Any protection that is not given is turned off.",
                                (tag, channel, values) -> IcodeSystemInformation.query(tag)
                                        .map(found ->
                                                Arrays.equals(protection.encode(found), protection.encode(values))))
                        .takes(protection)
                        .example(EXAMPLE_WITH_PASSWORDS + ",'firstHighBlock':0,'highPage':{'writeProtected':true}}"),
                withPasswords
                        .verifiedCommand(
                                0x110B,
                                "permalockPageProtection",
                                Harm.IRREVERSIBLE,
                                "Permanently locks the page protection settings of an ICODE tag."
                                        + " firstHighBlock must equal the tag's current value.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.PROTECTION_LOCKED))
                        .takes(IcodeSystemInformation.FIRST_HIGH_BLOCK)
                        .example(EXAMPLE_WITH_PASSWORDS + ",'firstHighBlock':0}"),
                withPasswords
                        .unverifiedCommand(
                                0x1109,
                                "permanentlyRequireBothPasswords",
                                Harm.IRREVERSIBLE,
                                "Makes an ICODE tag permanently require both the read and"
                                        + " the write password for access to protected pages.")
                        .example(EXAMPLE_WITH_PASSWORDS + "}"));
    }

    private static List<Operation<Iso15693Access>> otherOperations() {
        return List.of(
                ICODE.command(
                                IcodeSystemInformation.CODE,
                                "getIcodeInfo",
                                Harm.NONE,
                                "Returns the page protection, locks and supported features of an ICODE tag.")
                        .returns(IcodeSystemInformation.LAYOUT)
                        .example(EXAMPLE + "}"),
                ICODE.command(
                                0x1114,
                                "readSignature",
                                Harm.NONE,
                                "Returns the NXP originality signature of an ICODE tag. The signature is not validated.")
                        .returns(FieldSpec.of(
                                "signature", BytesType.of(32), "The signature, in the reader's byte order."))
                        .example(EXAMPLE + "}"),
                ANY_ADDRESSING
                        .command(
                                0x1105,
                                "getRandomNumber",
                                Harm.NONE,
                                "Requests a random number from an ICODE tag. No other operation requires this step.")
                        .returns(FieldSpec.of(
                                "randomNumber", BytesType.of(2), "The random number, in the reader's byte order."))
                        .example(EXAMPLE + "}"),
                ADDRESSED
                        .compositeOperation(
                                "quietLabelPersistently",
                                Harm.CHANGES,
                                "Like quietLabel, but the tag stays quiet even if it briefly leaves the"
                                        + " field. The reader does not always acknowledge this command.",
                                List.of(),
                                arguments -> IcodeOperations::quietPersistently)
                        .sends(RrhfCodec.QUIET_PERSISTENTLY)
                        .returns("acknowledged")
                        .example(EXAMPLE + "}"),
                ICODE.verifiedCommand(
                                RrhfCodec.ENABLE_PRIVACY,
                                "enablePrivacy",
                                Harm.CHANGES,
                                "Puts an ICODE tag into privacy mode, in which it does not answer. To end"
                                        + " privacy mode, send the privacy password unaddressed with presentPassword.",
                                verifySilent())
                        .takes(IcodePassword.PRIVACY.requiredField)
                        .example(EXAMPLE + ",'privacyPassword':'0F0F0F0F'}"));
    }

    private static Map<String, Object> quietPersistently(Iso15693Access tag, CommandChannel channel) {
        Optional<Frame> reply = channel.trySend(
                tag.withAddress(Request.of(RrhfCodec.QUIET_PERSISTENTLY).changing(), false));
        reply.ifPresent(frame -> tag.requireSuccess("quietLabelPersistently", frame));
        return ResultMaps.of("acknowledged", reply.isPresent());
    }

    private static Iso15693CommandFactory.ReadBack verifyEas(boolean on) {
        return (tag, channel, values) ->
                GET_EAS.send(tag, channel, FieldValues.NONE).find(EAS_ON).map(found -> found == on);
    }

    private static Iso15693CommandFactory.ReadBack verifySilent() {
        return (tag, channel, values) -> tag.isAddressed() ? Optional.of(!tag.isPresent()) : Optional.empty();
    }
}

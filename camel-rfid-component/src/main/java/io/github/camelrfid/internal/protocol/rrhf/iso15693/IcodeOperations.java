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
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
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

/** The commands that NXP's ICODE labels add: theft alarm (EAS), protected pages, privacy and destroy. */
public final class IcodeOperations {
    private static final String EXAMPLE = "{'tagId':'E004015012345678'";
    private static final String EXAMPLE_WITH_PASSWORDS =
            EXAMPLE + ",'readPassword':'00000000','writePassword':'00000000'";

    private static final FieldSpec<Boolean> EAS_ON =
            FieldSpec.of("on", BooleanType.PLAIN, "Whether the label sets off a theft alarm.");
    private static final CommandOperation<Iso15693Access> GET_EAS = ANY_ADDRESSING
            .command(0x1101, "getEas", Harm.NONE, "Tells whether an ICODE label's theft alarm is on.")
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
                                "Destroys an ICODE label, and sees that it is gone.",
                                verifySilent())
                        .takes(IcodePassword.KILL.requiredField)
                        .example("{'tagId':'E0040150A1B2C3D4','killPassword':'0F0F0F0F'}"));
    }

    private static List<Operation<Iso15693Access>> easOperations() {
        Iso15693CommandFactory eas = ANY_ADDRESSING.withFields(IcodePassword.EAS_AFI.currentField);
        FieldSpec<String> which = FieldSpec.of("which", EnumType.of("eas", "afi"), "What the password is to guard.");
        return List.of(
                GET_EAS,
                eas.verifiedCommand(
                                0x1102,
                                "enableEas",
                                Harm.CHANGES,
                                "Turns an ICODE label's theft alarm on.",
                                verifyEas(true))
                        .example(EXAMPLE + "}"),
                eas.verifiedCommand(
                                0x1103,
                                "disableEas",
                                Harm.CHANGES,
                                "Turns an ICODE label's theft alarm off.",
                                verifyEas(false))
                        .example(EXAMPLE + "}"),
                ICODE.withFields(IcodePassword.EAS_AFI.currentField)
                        .unverifiedCommand(
                                0x1111,
                                "writeEasId",
                                Harm.CHANGES,
                                "Sets an ICODE label's EAS id. No command reads it back.")
                        .takes(FieldSpec.of("easId", BytesType.of(2), "Sent as it is given."))
                        .example(EXAMPLE + ",'easId':'1234'}"),
                eas.verifiedCommand(
                                0x1104,
                                "permalockEas",
                                Harm.IRREVERSIBLE,
                                "Fixes an ICODE label's theft alarm, on or off, for good.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.EAS_LOCKED))
                        .example(EXAMPLE + "}"),
                ADDRESSED_OR_SELECTED
                        .withFields(IcodePassword.EAS_AFI.currentField)
                        .withOption((tag, values) -> values.get(which).equals("afi"))
                        .unverifiedCommand(
                                0x1110,
                                "permanentlyProtectEasOrAfi",
                                Harm.IRREVERSIBLE,
                                "Has each change of an ICODE label's EAS or AFI need the password, for good.")
                        .takes(MessageSegment.unsent(which))
                        .example(EXAMPLE + ",'which':'afi','easAfiPassword':'00000000'}"));
    }

    private static List<Operation<Iso15693Access>> pageOperations() {
        Iso15693CommandFactory opened =
                ICODE.withFields(IcodePassword.READ.currentField, IcodePassword.WRITE.currentField);
        MessageLayout protection =
                MessageLayout.of(IcodeSystemInformation.FIRST_HIGH_BLOCK, IcodeSystemInformation.PROTECTION);
        return List.of(
                opened.verifiedCommand(
                                0x110A,
                                "protectPages",
                                Harm.CHANGES,
                                "Splits an ICODE label's memory into two pages, and sets all that needs a password in them.",
                                (tag, channel, values) -> IcodeSystemInformation.query(tag)
                                        .map(found ->
                                                Arrays.equals(protection.encode(found), protection.encode(values))))
                        .takes(protection)
                        .example(EXAMPLE_WITH_PASSWORDS + ",'firstHighBlock':0,'highPage':{'writeProtected':true}}"),
                opened.verifiedCommand(
                                0x110B,
                                "permalockPageProtection",
                                Harm.IRREVERSIBLE,
                                "Fixes the protection of an ICODE label's pages for good. firstHighBlock must be its own.",
                                IcodeSystemInformation.verifyLocked(IcodeSystemInformation.PROTECTION_LOCKED))
                        .takes(IcodeSystemInformation.FIRST_HIGH_BLOCK)
                        .example(EXAMPLE_WITH_PASSWORDS + ",'firstHighBlock':0}"),
                opened.unverifiedCommand(
                                0x1109,
                                "permanentlyRequireBothPasswords",
                                Harm.IRREVERSIBLE,
                                "Has an ICODE label's protected pages need the read and the write password, for good.")
                        .example(EXAMPLE_WITH_PASSWORDS + "}"));
    }

    private static List<Operation<Iso15693Access>> otherOperations() {
        return List.of(
                ICODE.command(
                                IcodeSystemInformation.CODE,
                                "getIcodeInfo",
                                Harm.NONE,
                                "Tells an ICODE label's protection, locks and features.")
                        .returns(IcodeSystemInformation.LAYOUT)
                        .example(EXAMPLE + "}"),
                ICODE.command(0x1114, "readSignature", Harm.NONE, "Gives NXP's signature of an ICODE label, unchecked.")
                        .returns(FieldSpec.of("signature", BytesType.of(32), "As the reader gives it."))
                        .example(EXAMPLE + "}"),
                ANY_ADDRESSING
                        .command(
                                0x1105,
                                "getRandomNumber",
                                Harm.NONE,
                                "Asks an ICODE label for one. No other operation needs it.")
                        .returns(FieldSpec.of("randomNumber", BytesType.of(2), "As the reader gives it."))
                        .example(EXAMPLE + "}"),
                ADDRESSED
                        .procedure(
                                "quietLabelPersistently",
                                Harm.CHANGES,
                                "Like quietLabel, but outlasts a short time out of the field. The reader may not acknowledge it.",
                                List.of(),
                                arguments -> IcodeOperations::quietPersistently)
                        .sends(RrhfCodec.QUIET_PERSISTENTLY)
                        .returns("acknowledged")
                        .example(EXAMPLE + "}"),
                ICODE.verifiedCommand(
                                RrhfCodec.ENABLE_PRIVACY,
                                "enablePrivacy",
                                Harm.CHANGES,
                                "Silences an ICODE label until presentPassword shows it the privacy password, unaddressed.",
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

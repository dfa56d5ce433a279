package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ADDRESSED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ADDRESSED_OR_SELECTED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ANY_FORM;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.NAMED;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.Octets;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The commands that NXP's ICODE labels add: theft alarm (EAS), protected pages, privacy and destroy. */
final class IcodeCommands {
    private static final String LABEL = "{'tagId':'E004015012345678'";
    private static final String OPENED = LABEL + ",'readPassword':'00000000','writePassword':'00000000'";

    private static final Field<Boolean> EAS_ON =
            Field.of("on", Flag.PLAIN, "Whether the label sets off a theft alarm.");
    private static final Command<Label> GET_EAS = ANY_FORM.row(
                    0x1101, "getEas", Harm.NONE, "Tells whether an ICODE label's theft alarm is on.")
            .returns(EAS_ON)
            .example(LABEL + "}");

    private IcodeCommands() {}

    static List<Operation<RrhfDriver>> operations() {
        return OnTag.each(
                Label::findAndOpen,
                Stream.of(eas(), pages(), others()).flatMap(List::stream).toList());
    }

    static Operation<RrhfDriver> kill() {
        return new OnTag<>(
                Label::find,
                NAMED.change(
                                RrhfWire.DESTROY,
                                "kill",
                                Harm.IRREVERSIBLE,
                                "Destroys an ICODE label, and sees that it is gone.",
                                isGone())
                        .takes(IcodePassword.KILL.required)
                        .example("{'tagId':'E0040150A1B2C3D4','killPassword':'0F0F0F0F'}"));
    }

    private static List<Operation<Label>> eas() {
        LabelCarrier eas = ANY_FORM.plus(IcodePassword.EAS_AFI.present);
        Field<String> which = Field.of("which", Choice.of("eas", "afi"), "What the password is to guard.");
        return List.of(
                GET_EAS,
                eas.change(0x1102, "enableEas", Harm.CHANGES, "Turns an ICODE label's theft alarm on.", easIs(true))
                        .example(LABEL + "}"),
                eas.change(0x1103, "disableEas", Harm.CHANGES, "Turns an ICODE label's theft alarm off.", easIs(false))
                        .example(LABEL + "}"),
                NAMED.plus(IcodePassword.EAS_AFI.present)
                        .unverifiable(
                                0x1111,
                                "writeEasId",
                                Harm.CHANGES,
                                "Sets an ICODE label's EAS id. No command reads it back.")
                        .takes(Field.of("easId", Octets.of(2), "Sent as it is given."))
                        .example(LABEL + ",'easId':'1234'}"),
                eas.change(
                                0x1104,
                                "permalockEas",
                                Harm.IRREVERSIBLE,
                                "Fixes an ICODE label's theft alarm, on or off, for good.",
                                IcodeInformation.shows(IcodeInformation.EAS_LOCKED))
                        .example(LABEL + "}"),
                ADDRESSED_OR_SELECTED
                        .plus(IcodePassword.EAS_AFI.present)
                        .withOption((label, values) -> values.get(which).equals("afi"))
                        .unverifiable(
                                0x1110,
                                "permanentlyProtectEasOrAfi",
                                Harm.IRREVERSIBLE,
                                "Has each change of an ICODE label's EAS or AFI need the password, for good.")
                        .takes(Part.unsent(which))
                        .example(LABEL + ",'which':'afi','easAfiPassword':'00000000'}"));
    }

    private static List<Operation<Label>> pages() {
        LabelCarrier opened = NAMED.plus(IcodePassword.READ.present, IcodePassword.WRITE.present);
        Layout protection = Layout.of(IcodeInformation.SPLIT, IcodeInformation.PROTECTION);
        return List.of(
                opened.change(
                                0x110A,
                                "protectPages",
                                Harm.CHANGES,
                                "Splits an ICODE label's memory into two pages, and sets all that needs a password in them.",
                                (label, channel, values) -> IcodeInformation.of(label)
                                        .map(found ->
                                                Arrays.equals(protection.encode(found), protection.encode(values))))
                        .takes(protection)
                        .example(OPENED + ",'firstHighBlock':0,'highPage':{'writeProtected':true}}"),
                opened.change(
                                0x110B,
                                "permalockPageProtection",
                                Harm.IRREVERSIBLE,
                                "Fixes the protection of an ICODE label's pages for good. firstHighBlock must be its own.",
                                IcodeInformation.shows(IcodeInformation.PROTECTION_LOCKED))
                        .takes(IcodeInformation.SPLIT)
                        .example(OPENED + ",'firstHighBlock':0}"),
                opened.unverifiable(
                                0x1109,
                                "permanentlyRequireBothPasswords",
                                Harm.IRREVERSIBLE,
                                "Has an ICODE label's protected pages need the read and the write password, for good.")
                        .example(OPENED + "}"));
    }

    private static List<Operation<Label>> others() {
        return List.of(
                NAMED.row(
                                IcodeInformation.CODE,
                                "getIcodeInfo",
                                Harm.NONE,
                                "Tells an ICODE label's protection, locks and features.")
                        .returns(IcodeInformation.LAYOUT)
                        .example(LABEL + "}"),
                NAMED.row(0x1114, "readSignature", Harm.NONE, "Gives NXP's signature of an ICODE label, unchecked.")
                        .returns(Field.of("signature", Octets.of(32), "As the reader gives it."))
                        .example(LABEL + "}"),
                ANY_FORM.row(
                                0x1105,
                                "getRandomNumber",
                                Harm.NONE,
                                "Asks an ICODE label for one. No other operation needs it.")
                        .returns(Field.of("randomNumber", Octets.of(2), "As the reader gives it."))
                        .example(LABEL + "}"),
                ADDRESSED
                        .procedure(
                                "quietLabelPersistently",
                                Harm.CHANGES,
                                "Like quietLabel, but outlasts a short time out of the field. The reader may not acknowledge it.",
                                List.of(),
                                arguments -> IcodeCommands::quietPersistently)
                        .sends(RrhfWire.QUIET_PERSISTENTLY)
                        .returns("acknowledged")
                        .example(LABEL + "}"),
                NAMED.change(
                                RrhfWire.ENABLE_PRIVACY,
                                "enablePrivacy",
                                Harm.CHANGES,
                                "Silences an ICODE label until presentPassword shows it the privacy password, unaddressed.",
                                isGone())
                        .takes(IcodePassword.PRIVACY.required)
                        .example(LABEL + ",'privacyPassword':'0F0F0F0F'}"));
    }

    private static Map<String, Object> quietPersistently(Label label, CommandChannel channel) {
        Optional<Frame> reply = channel.trySend(
                label.addressed(Request.of(RrhfWire.QUIET_PERSISTENTLY).changing(), false));
        reply.ifPresent(frame -> label.accepted("quietLabelPersistently", frame));
        return Results.of("acknowledged", reply.isPresent());
    }

    private static LabelCarrier.ReadBack easIs(boolean on) {
        return (label, channel, values) ->
                GET_EAS.send(label, channel, Values.NONE).find(EAS_ON).map(found -> found == on);
    }

    private static LabelCarrier.ReadBack isGone() {
        return (label, channel, values) -> label.isNamed() ? Optional.of(!label.isThere()) : Optional.empty();
    }
}

package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ADDRESSED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ADDRESSED_OR_SELECTED;
import static io.github.camelrfid.internal.protocol.rrhf.LabelCarrier.ANY_FORM;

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
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.operation.Harm;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The commands that NXP's ICODE labels add: theft alarm (EAS), passwords, protected pages, privacy and destroy. */
final class IcodeCommands {
    private static final String LABEL = "{'tagId':'E004015012345678'";
    private static final String OPENED = LABEL + ",'readPassword':'00000000','writePassword':'00000000'";
    private static final String PRIVACY = "privacy";

    static final Field<byte[]> READ_PASSWORD = presentedFirst("readPassword", "An ICODE label's read password.");
    static final Field<byte[]> WRITE_PASSWORD = presentedFirst("writePassword", "An ICODE label's write password.");
    static final Field<byte[]> EAS_AFI_PASSWORD =
            presentedFirst("easAfiPassword", "An ICODE label's EAS and AFI password.");
    private static final Field<byte[]> CURRENT_PASSWORD =
            presentedFirst("currentPassword", "What that password is now.");
    private static final Field<byte[]> TAG_PASSWORD = password("tagPassword", "What that password is.");
    private static final Field<byte[]> NEW_PASSWORD = password("newPassword", "What that password is to be.");
    private static final Field<String> WHICH = Field.of(
            "which",
            Choice.of("read", 0x01)
                    .or("write", 0x02)
                    .or(PRIVACY, 0x04)
                    .or("destroy", 0x08)
                    .or("easAfi", 0x10),
            "The password. A new label has 0F0F0F0F for privacy and destroy, and zeros for the others.");

    /** The commands from 1106 up. The manual has them go unaddressed too, but a label takes few of them so. */
    private static final LabelCarrier NAMED = ADDRESSED_OR_SELECTED.withOptionFlag(label -> false);

    private static final Field<Boolean> EAS_ON =
            Field.of("on", Flag.PLAIN, "Whether the label sets off a theft alarm.");
    private static final Command<Label> GET_EAS = ANY_FORM.row(
                    0x1101, "getEas", Harm.NONE, "Tells whether an ICODE label's theft alarm is on.")
            .returns(EAS_ON)
            .example(LABEL + "}");

    private static final Command<Label> PRESENT = ANY_FORM.withOptionFlag(label -> false)
            .row(
                    0x1106,
                    "presentPassword",
                    Harm.NONE,
                    "Shows an ICODE label a password, which holds until it leaves the field. The privacy password,"
                            + " unaddressed, ends privacy mode.")
            .takes(WHICH, TAG_PASSWORD)
            .irreversibleWhen(IcodeCommands::isUnaddressed)
            .checks((arguments, terms) -> {
                if (isUnaddressed(arguments) && !arguments.get(WHICH).equals(PRIVACY)) {
                    throw new IllegalArgumentException("'addressing' may be unaddressed only where 'which' is privacy");
                }
            })
            .example(LABEL + ",'which':'read','tagPassword':'00000000'}");

    private IcodeCommands() {}

    static List<Operation<RrhfDriver>> operations() {
        return OnTag.each(
                Label::find,
                Stream.of(eas(), passwords(), pages(), others())
                        .flatMap(List::stream)
                        .toList());
    }

    static Operation<RrhfDriver> kill() {
        return new OnTag<>(
                Label::find,
                NAMED.change(
                                0x110C,
                                "kill",
                                Harm.IRREVERSIBLE,
                                "Destroys an ICODE label, and sees that it is gone.",
                                isGone())
                        .takes(password("killPassword", "Its destroy password. A new label has 0F0F0F0F."))
                        .example("{'tagId':'E0040150A1B2C3D4','killPassword':'0F0F0F0F'}"));
    }

    private static List<Operation<Label>> eas() {
        LabelCarrier eas = ANY_FORM.plus(EAS_AFI_PASSWORD);
        Field<String> what = Field.of("what", Choice.of("eas", "afi"), "What the password is to guard.");
        return List.of(
                GET_EAS,
                eas.change(0x1102, "enableEas", Harm.CHANGES, "Turns an ICODE label's theft alarm on.", easIs(true))
                        .example(LABEL + "}"),
                eas.change(0x1103, "disableEas", Harm.CHANGES, "Turns an ICODE label's theft alarm off.", easIs(false))
                        .example(LABEL + "}"),
                NAMED.plus(EAS_AFI_PASSWORD)
                        .row(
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
                        .plus(EAS_AFI_PASSWORD)
                        .withOption((label, values) -> values.get(what).equals("afi"))
                        .row(
                                0x1110,
                                "permanentlyProtectEasOrAfi",
                                Harm.IRREVERSIBLE,
                                "Has each change of an ICODE label's EAS or AFI need the password, for good.")
                        .takes(Part.unsent(what))
                        .example(LABEL + ",'what':'afi','easAfiPassword':'00000000'}"));
    }

    private static List<Operation<Label>> passwords() {
        return List.of(
                PRESENT,
                NAMED.plus(CURRENT_PASSWORD)
                        .change(
                                0x1107,
                                "setPassword",
                                Harm.CHANGES,
                                "Changes a password of an ICODE label, and checks that by presenting it.",
                                (label, talk, values) -> {
                                    present(label, talk, values.get(WHICH), values.get(NEW_PASSWORD));
                                    return Optional.of(true);
                                })
                        .takes(WHICH, NEW_PASSWORD)
                        .example(LABEL + ",'which':'privacy','currentPassword':'0F0F0F0F','newPassword':'1A2B3C4D'}"),
                NAMED.plus(CURRENT_PASSWORD)
                        .row(
                                0x1108,
                                "permalockPassword",
                                Harm.IRREVERSIBLE,
                                "Fixes a password of an ICODE label for good.")
                        .takes(WHICH)
                        .example(LABEL + ",'which':'destroy','currentPassword':'0F0F0F0F'}"));
    }

    private static List<Operation<Label>> pages() {
        LabelCarrier opened = NAMED.plus(READ_PASSWORD, WRITE_PASSWORD);
        Layout protection = Layout.of(IcodeInformation.SPLIT, IcodeInformation.PROTECTION);
        return List.of(
                opened.change(
                                0x110A,
                                "protectPages",
                                Harm.CHANGES,
                                "Splits an ICODE label's memory into two pages, and sets all that needs a password in them.",
                                (label, talk, values) -> IcodeInformation.of(label)
                                        .map(found ->
                                                Arrays.equals(protection.encode(found), protection.encode(values))))
                        .takes(protection)
                        .example(OPENED + ",'firstHighBlock':40,'highPage':{'writeProtected':true}}"),
                opened.change(
                                0x110B,
                                "permalockPageProtection",
                                Harm.IRREVERSIBLE,
                                "Fixes the protection of an ICODE label's pages for good. firstHighBlock must be its own.",
                                IcodeInformation.shows(IcodeInformation.PROTECTION_LOCKED))
                        .takes(IcodeInformation.SPLIT)
                        .example(OPENED + ",'firstHighBlock':0}"),
                opened.row(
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
                        .sends(0x1113)
                        .returns("acknowledged")
                        .example(LABEL + "}"),
                NAMED.change(
                                0x110D,
                                "enablePrivacy",
                                Harm.CHANGES,
                                "Silences an ICODE label until presentPassword shows it the privacy password, unaddressed.",
                                isGone())
                        .takes(password("privacyPassword", "A new label has 0F0F0F0F."))
                        .example(LABEL + ",'privacyPassword':'0F0F0F0F'}"));
    }

    private static Map<String, Object> quietPersistently(Label label, Conversation talk) {
        Optional<Frame> reply = talk.tryAsk(label.addressed(Request.of(0x1113).changing(), false));
        reply.ifPresent(frame -> label.accepted("quietLabelPersistently", frame));
        return Results.of("acknowledged", reply.isPresent());
    }

    /** In the same turn as the command that needs them, as a label forgets them whenever the field drops. */
    static void presentGivenPasswords(Label label, Conversation talk, Values arguments) {
        arguments.find(READ_PASSWORD).ifPresent(password -> present(label, talk, "read", password));
        arguments.find(WRITE_PASSWORD).ifPresent(password -> present(label, talk, "write", password));
        arguments.find(EAS_AFI_PASSWORD).ifPresent(password -> present(label, talk, "easAfi", password));
        arguments.find(CURRENT_PASSWORD).ifPresent(password -> present(label, talk, arguments.get(WHICH), password));
    }

    private static void present(Label label, Conversation talk, String which, byte[] password) {
        PRESENT.send(label, talk, Values.of(WHICH, which).with(TAG_PASSWORD, password));
    }

    private static boolean isUnaddressed(Values arguments) {
        return arguments.get(Addressing.FIELD) == Addressing.UNADDRESSED;
    }

    private static LabelCarrier.ReadBack easIs(boolean on) {
        return (label, talk, values) ->
                GET_EAS.send(label, talk, Values.NONE).find(EAS_ON).map(found -> found == on);
    }

    private static LabelCarrier.ReadBack isGone() {
        return (label, talk, values) -> label.isNamed() ? Optional.of(!label.isThere()) : Optional.empty();
    }

    private static Field<byte[]> password(String name, String description) {
        return Field.of(name, Octets.of(4), description).secret();
    }

    private static Field<byte[]> presentedFirst(String name, String description) {
        return password(name, description + " It is presented first.")
                .optional()
                .auxiliary();
    }
}

package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.iso15693.IcodePassword.WHICH;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.ResultMaps;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The operations that present, change and lock the passwords of an ICODE tag. */
public final class IcodePasswordOperations {
    private static final String EXAMPLE = "{'tagId':'E004015012345678'";
    private static final List<IcodePassword> ALL = List.of(IcodePassword.values());
    private static final FieldSpec<?>[] CURRENT_PASSWORD_FIELDS =
            ALL.stream().map(password -> password.currentField).toArray(FieldSpec<?>[]::new);

    private static final SingleCommandOperation<Iso15693Access> PRESENT = Iso15693CommandFactory.ANY_ADDRESSING
            .withOptionFlag(tag -> false)
            .command(
                    RrhfCodec.PRESENT_PASSWORD,
                    "presentPassword",
                    Harm.NONE,
                    "Presents one password to an ICODE tag. The access that it grants lasts until the tag"
                            + " leaves the field. Presenting the privacy password unaddressed ends privacy mode.")
            .takes(
                    WHICH,
                    MessageSegment.computed(
                            values -> values.get(values.get(WHICH).currentField), CURRENT_PASSWORD_FIELDS))
            .irreversibleWhen(IcodePasswordOperations::isUnaddressed)
            .validatedBy((arguments, context) -> {
                if (isUnaddressed(arguments) && arguments.get(WHICH) != IcodePassword.PRIVACY) {
                    throw new IllegalArgumentException("'addressing' may be unaddressed only if 'which' is privacy");
                }
            })
            .example(EXAMPLE + ",'which':'read','readPassword':'00000000'}");

    private static final SingleCommandOperation<Iso15693Access> WRITE = Iso15693CommandFactory.ICODE
            .command(0x1107, "setPassword", Harm.CHANGES, "Writes a password.")
            .takes(WHICH, MessageSegment.computed(values -> values.get(values.get(WHICH).newField)))
            .secretWhen(values -> true);

    private static final SingleCommandOperation<Iso15693Access> LOCK = Iso15693CommandFactory.ICODE
            .command(0x1108, "permalockPassword", Harm.IRREVERSIBLE, "Locks a password.")
            .takes(WHICH);

    private IcodePasswordOperations() {}

    public static List<Operation<RrhfDriver>> operations() {
        return HfTagOperation.wrapAll(Iso15693Access::find, List.of(PRESENT, setPassword(), permalockPassword()));
    }

    /**
     * Presents the password if the arguments contain it. Call this in the same operation as the command that needs the
     * password, because a tag forgets presented passwords whenever it loses power.
     */
    static void presentIfGiven(Iso15693Access tag, CommandChannel channel, IcodePassword which, FieldValues arguments) {
        arguments.find(which.currentField).ifPresent(password -> present(tag, channel, which, password));
    }

    private static void present(Iso15693Access tag, CommandChannel channel, IcodePassword which, byte[] password) {
        PRESENT.send(tag, channel, FieldValues.of(WHICH, which).with(which.currentField, password));
    }

    private static Operation<Iso15693Access> setPassword() {
        List<FieldSpec<?>> fields = new ArrayList<>();
        ALL.forEach(password -> fields.add(password.newField));
        fields.addAll(List.of(CURRENT_PASSWORD_FIELDS));
        fields.add(VERIFY);
        return Iso15693CommandFactory.ICODE
                .compositeOperation(
                        WRITE.name(),
                        Harm.CHANGES,
                        "Changes one or more passwords of an ICODE tag. The current passwords are"
                                + " presented first, and each new password is then verified by presenting it.",
                        fields,
                        arguments -> {
                            List<IcodePassword> toChange = ALL.stream()
                                    .filter(password -> arguments.has(password.newField))
                                    .toList();
                            if (toChange.isEmpty()) {
                                throw new IllegalArgumentException("specify one or more of "
                                        + ALL.stream()
                                                .map(password -> "'" + password.newField.name() + "'")
                                                .collect(Collectors.joining(", ")));
                            }
                            return (tag, channel) -> writePasswords(tag, channel, toChange, arguments);
                        })
                .sends(WRITE.code())
                .returns("verified")
                .example(EXAMPLE + ",'newKillPassword':'87654321','killPassword':'0F0F0F0F'}");
    }

    /**
     * Changes a tag's passwords. The tag first has to accept all the current passwords that were given. If one of them
     * is wrong, no password is changed.
     */
    private static Map<String, Object> writePasswords(
            Iso15693Access tag, CommandChannel channel, List<IcodePassword> toChange, FieldValues arguments) {
        toChange.forEach(which -> presentIfGiven(tag, channel, which, arguments));
        List<String> done = new ArrayList<>();
        for (IcodePassword which : toChange) {
            try {
                WRITE.send(tag, channel, arguments.with(WHICH, which));
                if (arguments.get(VERIFY)) {
                    RfidExceptions.readBack(() -> {
                        present(tag, channel, which, arguments.get(which.newField));
                        return true;
                    });
                }
                done.add(which.newField.name());
            } catch (RfidException e) {
                throw done.isEmpty()
                        ? e
                        : RfidExceptions.withDetail(e, "The tag had already accepted " + String.join(", ", done));
            }
        }
        return ResultMaps.of("verified", arguments.get(VERIFY));
    }

    private static Operation<Iso15693Access> permalockPassword() {
        return Iso15693CommandFactory.ICODE
                .compositeOperation(
                        LOCK.name(),
                        Harm.IRREVERSIBLE,
                        "Presents one password of an ICODE tag and then"
                                + " locks it, so that it can never be changed.",
                        Stream.concat(Stream.of(WHICH), Stream.of(CURRENT_PASSWORD_FIELDS))
                                .toList(),
                        arguments -> (tag, channel) -> {
                            presentIfGiven(tag, channel, arguments.get(WHICH), arguments);
                            LOCK.send(tag, channel, arguments);
                            return ResultMaps.of("verified", false);
                        })
                .sends(LOCK.code())
                .returns("verified")
                .example(EXAMPLE + ",'which':'privacy','privacyPassword':'0F0F0F0F'}");
    }

    private static boolean isUnaddressed(FieldValues arguments) {
        return arguments.get(AddressingMode.FIELD) == AddressingMode.UNADDRESSED;
    }
}

package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.IcodePassword.WHICH;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.VERIFY;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Results;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The operations on the passwords of an ICODE label. */
final class PasswordOperations {
    private static final String LABEL = "{'tagId':'E004015012345678'";
    private static final List<IcodePassword> ALL = List.of(IcodePassword.values());
    private static final Field<?>[] PRESENT_ONES =
            ALL.stream().map(each -> each.present).toArray(Field<?>[]::new);

    private static final Command<Label> PRESENT = LabelCarrier.ANY_FORM
            .withOptionFlag(label -> false)
            .row(
                    RrhfWire.PRESENT_PASSWORD,
                    "presentPassword",
                    Harm.NONE,
                    "Shows an ICODE label one password, which holds until it leaves the field. The privacy password,"
                            + " unaddressed, ends privacy mode.")
            .takes(WHICH, Part.derived(values -> values.get(values.get(WHICH).present), PRESENT_ONES))
            .irreversibleWhen(PasswordOperations::isUnaddressed)
            .checks((arguments, terms) -> {
                if (isUnaddressed(arguments) && arguments.get(WHICH) != IcodePassword.PRIVACY) {
                    throw new IllegalArgumentException("'addressing' may be unaddressed only where 'which' is privacy");
                }
            })
            .example(LABEL + ",'which':'read','readPassword':'00000000'}");

    private static final Command<Label> WRITE = LabelCarrier.NAMED
            .row(0x1107, "setPassword", Harm.CHANGES, "Writes a password.")
            .takes(WHICH, Part.derived(values -> values.get(values.get(WHICH).next)))
            .secretWhen(values -> true);

    private static final Command<Label> LOCK = LabelCarrier.NAMED
            .row(0x1108, "permalockPassword", Harm.IRREVERSIBLE, "Locks a password.")
            .takes(WHICH);

    private PasswordOperations() {}

    static List<Operation<RrhfDriver>> operations() {
        return OnTag.each(Label::find, List.of(PRESENT, setPassword(), permalockPassword()));
    }

    /** In the same turn as the command that needs it, as a label forgets it whenever the field drops. */
    static void presentIfGiven(Label label, CommandChannel channel, IcodePassword which, Values arguments) {
        arguments.find(which.present).ifPresent(password -> present(label, channel, which, password));
    }

    private static void present(Label label, CommandChannel channel, IcodePassword which, byte[] password) {
        PRESENT.send(label, channel, Values.of(WHICH, which).with(which.present, password));
    }

    private static Operation<Label> setPassword() {
        List<Field<?>> fields = new ArrayList<>();
        ALL.forEach(each -> fields.add(each.next));
        fields.addAll(List.of(PRESENT_ONES));
        fields.add(VERIFY);
        return LabelCarrier.NAMED
                .procedure(
                        WRITE.name(),
                        Harm.CHANGES,
                        "Sets passwords of an ICODE label. For each it presents the present one, and afterwards the new one as a check.",
                        fields,
                        arguments -> {
                            List<IcodePassword> named = ALL.stream()
                                    .filter(each -> arguments.has(each.next))
                                    .toList();
                            if (named.isEmpty()) {
                                throw new IllegalArgumentException("give one or more of "
                                        + ALL.stream()
                                                .map(each -> "'" + each.next.name() + "'")
                                                .collect(Collectors.joining(", ")));
                            }
                            return (label, channel) -> set(label, channel, named, arguments);
                        })
                .sends(WRITE.code())
                .returns("verified")
                .example(LABEL + ",'newKillPassword':'87654321','killPassword':'0F0F0F0F'}");
    }

    /** All present ones go first, so that a wrong one leaves all as they were. */
    private static Map<String, Object> set(
            Label label, CommandChannel channel, List<IcodePassword> named, Values arguments) {
        named.forEach(which -> presentIfGiven(label, channel, which, arguments));
        List<String> done = new ArrayList<>();
        for (IcodePassword which : named) {
            try {
                WRITE.send(label, channel, arguments.with(WHICH, which));
                if (arguments.get(VERIFY)) {
                    Failures.readingBack(() -> {
                        present(label, channel, which, arguments.get(which.next));
                        return true;
                    });
                }
                done.add(which.next.name());
            } catch (RfidException e) {
                throw done.isEmpty() ? e : Failures.adding(e, "It had taken " + String.join(", ", done));
            }
        }
        return Results.of("verified", arguments.get(VERIFY));
    }

    private static Operation<Label> permalockPassword() {
        return LabelCarrier.NAMED
                .procedure(
                        LOCK.name(),
                        Harm.IRREVERSIBLE,
                        "Fixes one password of an ICODE label for good, after presenting it.",
                        Stream.concat(Stream.of(WHICH), Stream.of(PRESENT_ONES)).toList(),
                        arguments -> (label, channel) -> {
                            presentIfGiven(label, channel, arguments.get(WHICH), arguments);
                            LOCK.send(label, channel, arguments);
                            return Results.of("verified", false);
                        })
                .sends(LOCK.code())
                .returns("verified")
                .example(LABEL + ",'which':'privacy','privacyPassword':'0F0F0F0F'}");
    }

    private static boolean isUnaddressed(Values arguments) {
        return arguments.get(Addressing.FIELD) == Addressing.UNADDRESSED;
    }
}

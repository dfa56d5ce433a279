package io.github.camelrfid.internal.protocol.rrhf;

import static io.github.camelrfid.internal.protocol.rrhf.TagFields.LABEL_ID;
import static io.github.camelrfid.internal.protocol.rrhf.TagFields.VERIFY;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.Carrier;
import io.github.camelrfid.internal.reader.command.Command;
import io.github.camelrfid.internal.reader.command.Dialogue;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.reader.command.Procedure;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * How a kind of ISO 15693 command reaches its label. Its methods return changed copies.
 *
 * @param fields the arguments for the label, the form, the option flag, and passwords to present first
 * @param option whether the option flag is set
 */
record LabelCarrier(List<Field<?>> fields, BiPredicate<Label, Values> option) implements Carrier<Label> {
    static final Field<Boolean> OPTION_FLAG = Field.of(
                    "optionFlag",
                    Flag.PLAIN,
                    "ISO 15693's option flag. By default it is set only to change a Tag-it label.")
            .optional()
            .auxiliary();

    static final LabelCarrier ADDRESSED = new LabelCarrier(List.of(LABEL_ID), (label, values) -> false);
    static final LabelCarrier ANY_FORM = inForms(Addressing.FIELD);
    static final LabelCarrier ADDRESSED_OR_SELECTED =
            inForms(Addressing.field(Addressing.ADDRESSED, Addressing.SELECTED));

    /** For ICODE's commands from 1106 up. The manual has them go unaddressed too, but a label takes few of them so. */
    static final LabelCarrier NAMED = ADDRESSED_OR_SELECTED.withOptionFlag(label -> false);

    /** What a label shows of a change. */
    @FunctionalInterface
    interface ReadBack {
        /** Whether the label holds it; empty if it has no way to tell. */
        Optional<Boolean> holds(Label label, CommandChannel channel, Values values);
    }

    private static LabelCarrier inForms(Field<Addressing> forms) {
        return new LabelCarrier(List.of(LABEL_ID.optional(), forms), (label, values) -> false);
    }

    LabelCarrier plus(Field<?>... more) {
        return new LabelCarrier(Stream.concat(fields.stream(), Stream.of(more)).toList(), option);
    }

    LabelCarrier withOption(BiPredicate<Label, Values> when) {
        return new LabelCarrier(fields, when);
    }

    /** With the argument for the option flag, and its default. */
    LabelCarrier withOptionFlag(Predicate<Label> byDefault) {
        return plus(OPTION_FLAG)
                .withOption((label, values) -> values.find(OPTION_FLAG).orElse(byDefault.test(label)));
    }

    Command<Label> row(int code, String name, Harm harm, String description) {
        return new Command<>(this, code, name, harm, description);
    }

    /** A row for a change that is read back unless the request says not to. */
    Command<Label> change(int code, String name, Harm harm, String description, ReadBack readBack) {
        return plus(VERIFY)
                .row(code, name, harm, description)
                .then(
                        (label, channel, values, result) ->
                                result.put("verified", values.get(VERIFY) && verify(readBack, label, channel, values)),
                        "verified");
    }

    /** A row for a change that no command shows. */
    Command<Label> unverifiable(int code, String name, Harm harm, String description) {
        return row(code, name, harm, description)
                .then((label, channel, values, result) -> result.put("verified", false), "verified");
    }

    private static boolean verify(ReadBack readBack, Label label, CommandChannel channel, Values values) {
        Optional<Boolean> holds = Failures.readingBack(() -> readBack.holds(label, channel, values));
        if (!holds.orElse(true)) {
            throw RrhfErrors.differs(channel, label, "the label does not show it");
        }
        return holds.isPresent();
    }

    /** An operation of several commands, with the same arguments and rules as a row. */
    Procedure<Label> procedure(
            String name, Harm harm, String description, List<Field<?>> own, Function<Values, Dialogue<Label>> work) {
        return new Procedure<Label>(name, harm, description)
                .takes(Stream.concat(fields.stream(), own.stream()).toList())
                .irreversibleWhen(arguments -> hitsAnyLabel(arguments, harm))
                .plans((arguments, terms) -> {
                    check(arguments, terms, harm);
                    return work.apply(arguments);
                });
    }

    @Override
    public Harm check(Values arguments, Terms terms, Harm plain) {
        Addressing form = arguments.get(Addressing.FIELD);
        if (form == Addressing.ADDRESSED) {
            arguments.get(LABEL_ID);
        } else if (arguments.has(LABEL_ID)) {
            throw new IllegalArgumentException(
                    "'tagId' does not go with 'addressing' " + form + ", which names no tag");
        }
        for (IcodePassword password : IcodePassword.OPENING) {
            if (form == Addressing.UNADDRESSED
                    && fields.contains(password.present)
                    && arguments.has(password.present)) {
                throw new IllegalArgumentException(
                        "'" + password.present.name() + "' does not go with 'addressing' unaddressed:"
                                + " each label would get it, and one with another password falls silent");
            }
        }
        if (hitsAnyLabel(arguments, plain)) {
            terms.requireAllowUnaddressed("'addressing' " + form);
            return Harm.IRREVERSIBLE;
        }
        return plain;
    }

    private static boolean hitsAnyLabel(Values arguments, Harm harm) {
        return harm != Harm.NONE && arguments.get(Addressing.FIELD) != Addressing.ADDRESSED;
    }

    @Override
    public Frame carry(Label label, CommandChannel channel, Request request, String name, Values arguments) {
        return label.accepted(name, label.ask(request, option.test(label, arguments)));
    }
}

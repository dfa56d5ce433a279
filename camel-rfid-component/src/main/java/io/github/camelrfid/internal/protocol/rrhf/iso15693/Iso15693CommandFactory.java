package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.ISO15693_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.command.CommandOperation;
import io.github.camelrfid.internal.reader.command.CommandSender;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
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
public record Iso15693CommandFactory(List<FieldSpec<?>> fields, BiPredicate<Iso15693Access, FieldValues> option)
        implements CommandSender<Iso15693Access> {
    public static final FieldSpec<Boolean> OPTION_FLAG = FieldSpec.of(
                    "optionFlag",
                    BooleanType.PLAIN,
                    "ISO 15693's option flag. By default it is set only to change a Tag-it label.")
            .optional()
            .auxiliary();

    static final Iso15693CommandFactory ADDRESSED =
            new Iso15693CommandFactory(List.of(ISO15693_ID), (tag, values) -> false);
    static final Iso15693CommandFactory ANY_ADDRESSING = forModes(AddressingMode.FIELD);
    static final Iso15693CommandFactory ADDRESSED_OR_SELECTED =
            forModes(AddressingMode.field(AddressingMode.ADDRESSED, AddressingMode.SELECTED));

    /** For ICODE's commands from 1106 up. The manual has them go unaddressed too, but a label takes few of them so. */
    static final Iso15693CommandFactory ICODE = ADDRESSED_OR_SELECTED.withOptionFlag(tag -> false);

    /** What a label shows of a change. */
    @FunctionalInterface
    interface ReadBack {
        /** Whether the label holds it; empty if it has no way to tell. */
        Optional<Boolean> isApplied(Iso15693Access tag, CommandChannel channel, FieldValues values);
    }

    private static Iso15693CommandFactory forModes(FieldSpec<AddressingMode> forms) {
        return new Iso15693CommandFactory(List.of(ISO15693_ID.optional(), forms), (tag, values) -> false);
    }

    Iso15693CommandFactory withFields(FieldSpec<?>... more) {
        return new Iso15693CommandFactory(
                Stream.concat(fields.stream(), Stream.of(more)).toList(), option);
    }

    Iso15693CommandFactory withOption(BiPredicate<Iso15693Access, FieldValues> when) {
        return new Iso15693CommandFactory(fields, when);
    }

    /** With the argument for the option flag, and its default. */
    Iso15693CommandFactory withOptionFlag(Predicate<Iso15693Access> byDefault) {
        return withFields(OPTION_FLAG)
                .withOption((tag, values) -> values.find(OPTION_FLAG).orElse(byDefault.test(tag)));
    }

    CommandOperation<Iso15693Access> command(int code, String name, Harm harm, String description) {
        return new CommandOperation<>(this, code, name, harm, description);
    }

    /** A row for a change that is read back unless the request says not to. */
    CommandOperation<Iso15693Access> verifiedCommand(
            int code, String name, Harm harm, String description, ReadBack readBack) {
        return withFields(VERIFY)
                .command(code, name, harm, description)
                .onSuccess(
                        (tag, channel, values, result) ->
                                result.put("verified", values.get(VERIFY) && verify(readBack, tag, channel, values)),
                        "verified");
    }

    /** A row for a change that no command shows. */
    CommandOperation<Iso15693Access> unverifiedCommand(int code, String name, Harm harm, String description) {
        return command(code, name, harm, description)
                .onSuccess((tag, channel, values, result) -> result.put("verified", false), "verified");
    }

    private static boolean verify(ReadBack readBack, Iso15693Access tag, CommandChannel channel, FieldValues values) {
        Optional<Boolean> holds = RfidExceptions.readBack(() -> readBack.isApplied(tag, channel, values));
        if (!holds.orElse(true)) {
            throw RrhfErrors.verificationFailed(channel, tag, "the label does not show it");
        }
        return holds.isPresent();
    }

    /** An operation of several commands, with the same arguments and rules as a row. */
    CompositeOperation<Iso15693Access> procedure(
            String name,
            Harm harm,
            String description,
            List<FieldSpec<?>> own,
            Function<FieldValues, ReaderTask<Iso15693Access>> work) {
        return new CompositeOperation<Iso15693Access>(name, harm, description)
                .takes(Stream.concat(fields.stream(), own.stream()).toList())
                .irreversibleWhen(arguments -> isUnaddressedChange(arguments, harm))
                .preparedBy((arguments, context) -> {
                    validate(arguments, context, harm);
                    return work.apply(arguments);
                });
    }

    @Override
    public Harm validate(FieldValues arguments, OperationContext context, Harm plain) {
        AddressingMode form = arguments.get(AddressingMode.FIELD);
        if (form == AddressingMode.ADDRESSED) {
            arguments.get(ISO15693_ID);
        } else if (arguments.has(ISO15693_ID)) {
            throw new IllegalArgumentException(
                    "'tagId' does not go with 'addressing' " + form + ", which names no tag");
        }
        for (IcodePassword password : IcodePassword.ACCESS_PASSWORDS) {
            if (form == AddressingMode.UNADDRESSED
                    && fields.contains(password.currentField)
                    && arguments.has(password.currentField)) {
                throw new IllegalArgumentException(
                        "'" + password.currentField.name() + "' does not go with 'addressing' unaddressed:"
                                + " each label would get it, and one with another password falls silent");
            }
        }
        if (isUnaddressedChange(arguments, plain)) {
            context.requireAllowUnaddressed("'addressing' " + form);
            return Harm.IRREVERSIBLE;
        }
        return plain;
    }

    private static boolean isUnaddressedChange(FieldValues arguments, Harm harm) {
        return harm != Harm.NONE && arguments.get(AddressingMode.FIELD) != AddressingMode.ADDRESSED;
    }

    @Override
    public Frame send(Iso15693Access tag, CommandChannel channel, Request request, String name, FieldValues arguments) {
        return tag.requireSuccess(name, tag.send(request, option.test(tag, arguments)));
    }
}

package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.ISO15693_ID;
import static io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields.VERIFY;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.command.CommandSender;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.internal.reader.command.ReaderTask;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.command.SingleCommandOperation;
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
 * Defines and sends ISO 15693 commands. Each instance serves a group of commands that address a tag in the same way,
 * and that set the request's option flag by the same rule. Instances are immutable.
 *
 * @param fields the arguments that all commands of the group accept, such as the tag id and the addressing mode
 * @param option decides whether the option flag is set in a request
 */
public record Iso15693CommandFactory(List<FieldSpec<?>> fields, BiPredicate<Iso15693Access, FieldValues> option)
        implements CommandSender<Iso15693Access> {
    public static final FieldSpec<Boolean> OPTION_FLAG = FieldSpec.of(
                    "optionFlag",
                    BooleanType.PLAIN,
                    "The ISO 15693 option flag. By default it is set only for changes to a Tag-it tag.")
            .optional()
            .auxiliary();

    static final Iso15693CommandFactory ADDRESSED =
            new Iso15693CommandFactory(List.of(ISO15693_ID), (tag, values) -> false);
    static final Iso15693CommandFactory ANY_ADDRESSING = forModes(AddressingMode.FIELD);
    static final Iso15693CommandFactory ADDRESSED_OR_SELECTED =
            forModes(AddressingMode.field(AddressingMode.ADDRESSED, AddressingMode.SELECTED));

    /**
     * The factory for the reader's ICODE commands, from command code 1106 upwards. Each command goes either to the tag
     * with the given UID, or to the tag that was selected earlier. The vendor's manual also allows sending them without
     * naming a tag. That is not offered, because tags reject most of these commands when they are sent that way.
     */
    static final Iso15693CommandFactory ICODE = ADDRESSED_OR_SELECTED.withOptionFlag(tag -> false);

    /** Verifies a change by reading from the tag. */
    @FunctionalInterface
    interface ReadBack {
        /** Returns whether the tag has applied the change, or empty if the tag cannot report that. */
        Optional<Boolean> isApplied(Iso15693Access tag, CommandChannel channel, FieldValues values);
    }

    private static Iso15693CommandFactory forModes(FieldSpec<AddressingMode> modes) {
        return new Iso15693CommandFactory(List.of(ISO15693_ID.optional(), modes), (tag, values) -> false);
    }

    Iso15693CommandFactory withFields(FieldSpec<?>... more) {
        return new Iso15693CommandFactory(
                Stream.concat(fields.stream(), Stream.of(more)).toList(), option);
    }

    Iso15693CommandFactory withOption(BiPredicate<Iso15693Access, FieldValues> when) {
        return new Iso15693CommandFactory(fields, when);
    }

    /** Returns a copy that also accepts the argument {@code optionFlag}, with the given default. */
    Iso15693CommandFactory withOptionFlag(Predicate<Iso15693Access> byDefault) {
        return withFields(OPTION_FLAG)
                .withOption((tag, values) -> values.find(OPTION_FLAG).orElse(byDefault.test(tag)));
    }

    SingleCommandOperation<Iso15693Access> command(int code, String name, Harm harm, String description) {
        return new SingleCommandOperation<>(this, code, name, harm, description);
    }

    /**
     * Defines an operation that changes a tag and then calls {@code readBack} to check the change. The argument
     * {@code verify=false} skips the check.
     */
    SingleCommandOperation<Iso15693Access> verifiedCommand(
            int code, String name, Harm harm, String description, ReadBack readBack) {
        return withFields(VERIFY)
                .command(code, name, harm, description)
                .onSuccess(
                        (tag, channel, values, result) ->
                                result.put("verified", values.get(VERIFY) && verify(readBack, tag, channel, values)),
                        "verified");
    }

    /** Defines a change that no command can read back. Its result always has {@code verified=false}. */
    SingleCommandOperation<Iso15693Access> unverifiedCommand(int code, String name, Harm harm, String description) {
        return command(code, name, harm, description)
                .onSuccess((tag, channel, values, result) -> result.put("verified", false), "verified");
    }

    private static boolean verify(ReadBack readBack, Iso15693Access tag, CommandChannel channel, FieldValues values) {
        Optional<Boolean> applied = RfidExceptions.readBack(() -> readBack.isApplied(tag, channel, values));
        if (!applied.orElse(true)) {
            throw RrhfErrors.verificationFailed(
                    channel, tag, "reading the tag back shows that the change was not applied");
        }
        return applied.isPresent();
    }

    /**
     * Defines an operation that sends several commands, with the same shared arguments and checks as a single command.
     */
    CompositeOperation<Iso15693Access> compositeOperation(
            String name,
            Harm harm,
            String description,
            List<FieldSpec<?>> ownFields,
            Function<FieldValues, ReaderTask<Iso15693Access>> work) {
        return new CompositeOperation<Iso15693Access>(name, harm, description)
                .takes(Stream.concat(fields.stream(), ownFields.stream()).toList())
                .irreversibleWhen(arguments -> isUnaddressedChange(arguments, harm))
                .preparedBy((arguments, context) -> {
                    validate(arguments, context, harm);
                    return work.apply(arguments);
                });
    }

    @Override
    public Harm validate(FieldValues arguments, OperationContext context, Harm declaredHarm) {
        AddressingMode mode = arguments.get(AddressingMode.FIELD);
        if (mode == AddressingMode.ADDRESSED) {
            arguments.get(ISO15693_ID);
        } else if (arguments.has(ISO15693_ID)) {
            throw new IllegalArgumentException(
                    "'tagId' cannot be combined with 'addressing' " + mode + ", which sends no UID");
        }
        for (IcodePassword password : IcodePassword.ACCESS_PASSWORDS) {
            if (mode == AddressingMode.UNADDRESSED
                    && fields.contains(password.currentField)
                    && arguments.has(password.currentField)) {
                throw new IllegalArgumentException("'" + password.currentField.name()
                        + "' cannot be combined with 'addressing' unaddressed: every tag would receive the"
                        + " password, and a tag with a different password would stop answering");
            }
        }
        if (isUnaddressedChange(arguments, declaredHarm)) {
            context.requireAllowUnaddressed("'addressing' " + mode);
            return Harm.IRREVERSIBLE;
        }
        return declaredHarm;
    }

    private static boolean isUnaddressedChange(FieldValues arguments, Harm harm) {
        return harm != Harm.NONE && arguments.get(AddressingMode.FIELD) != AddressingMode.ADDRESSED;
    }

    @Override
    public Frame send(Iso15693Access tag, CommandChannel channel, Request request, String name, FieldValues arguments) {
        return tag.requireSuccess(name, tag.send(request, option.test(tag, arguments)));
    }
}

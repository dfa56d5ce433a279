package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import java.util.List;

/**
 * Sends one group of commands to a reader. It adds what these commands have in common, such as the id of the target
 * tag, and turns an error status into an exception.
 *
 * @param <D> the driver type
 */
@FunctionalInterface
public interface CommandSender<D> {
    /**
     * Sends the request and returns the successful reply. A request that changes something is sent only once.
     *
     * @param name the name of the command, for error messages
     * @throws RfidException if the reader reports an error or does not answer
     */
    Frame send(D driver, CommandChannel channel, Request request, String name, FieldValues arguments);

    /** Returns the arguments that this sender adds to each command, such as the tag id and the addressing mode. */
    default List<FieldSpec<?>> fields() {
        return List.of();
    }

    /**
     * Validates the arguments of {@link #fields}, and returns how much damage the command can do with these arguments
     * (its {@link Harm} level).
     *
     * @param defaultHarm the harm level that the command itself declares
     * @throws IllegalArgumentException if an argument is invalid; the message names the argument and its allowed values
     */
    default Harm validate(FieldValues arguments, OperationContext context, Harm defaultHarm) {
        return defaultHarm;
    }
}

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
 * How a kind of command travels: what goes around its fields, and what a reply's status means.
 *
 * @param <D> the driver
 */
@FunctionalInterface
public interface CommandSender<D> {
    /**
     * Sends the request once, and gives the reply if it is a success.
     *
     * @param name the command's, for messages
     * @throws RfidException if it is none
     */
    Frame send(D driver, CommandChannel channel, Request request, String name, FieldValues arguments);

    /** The arguments that it adds to each command, such as the tag and the way to address it. */
    default List<FieldSpec<?>> fields() {
        return List.of();
    }

    /**
     * Checks its arguments, and tells the harm of a command in that form.
     *
     * @throws IllegalArgumentException naming the argument and what is allowed
     */
    default Harm validate(FieldValues arguments, OperationContext context, Harm plain) {
        return plain;
    }
}

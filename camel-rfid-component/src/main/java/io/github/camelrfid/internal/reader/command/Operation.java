package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.operation.OperationInfo;
import java.util.Optional;

/**
 * An action that a producer can run on a reader, such as {@code inventory} or {@code writeEpc}.
 *
 * @param <D> the driver type
 */
public interface Operation<D> {
    String name();

    ArgumentSchema argumentSchema();

    OperationInfo info();

    /**
     * Validates the arguments against each other and against the endpoint's permissions, without contacting the reader.
     *
     * @throws IllegalArgumentException if an argument is invalid; the message names the argument and its allowed values
     */
    PreparedOperation<D> prepare(FieldValues arguments, OperationContext context);

    /** Returns the name of the argument that a binary message body supplies, if the operation accepts such a body. */
    default Optional<String> binaryArgument() {
        return Optional.empty();
    }
}

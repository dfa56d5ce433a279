package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.operation.OperationInfo;
import java.util.Optional;

/**
 * Something that a producer can ask of a reader.
 *
 * @param <D> the driver
 */
public interface Operation<D> {
    String name();

    /** The arguments that it takes. */
    ArgumentSchema argumentSchema();

    OperationInfo info();

    /**
     * Checks the arguments against each other and the terms. It needs no link.
     *
     * @throws IllegalArgumentException naming the argument and what is allowed
     */
    PreparedOperation<D> prepare(FieldValues arguments, OperationContext context);

    /** The argument that a binary body stands for. */
    default Optional<String> binaryArgument() {
        return Optional.empty();
    }
}

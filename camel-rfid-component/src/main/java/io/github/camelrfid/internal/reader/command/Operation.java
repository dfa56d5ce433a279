package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.reader.field.Values;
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
    Form form();

    OperationInfo info();

    /**
     * Checks the arguments against each other and the terms. It needs no link.
     *
     * @throws IllegalArgumentException naming the argument and what is allowed
     */
    Plan<D> plan(Values arguments, Terms terms);

    /** The argument that a binary body stands for. */
    default Optional<String> binaryArgument() {
        return Optional.empty();
    }
}

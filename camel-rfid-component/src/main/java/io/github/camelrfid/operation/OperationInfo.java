package io.github.camelrfid.operation;

import java.util.List;
import java.util.Map;

/**
 * Describes an operation of one reader protocol.
 *
 * @param name the value of the option {@code operation}
 * @param description what the operation does
 * @param commands the hex codes of the reader commands that the operation sends
 * @param arguments the arguments that the operation accepts
 * @param results the names of the fields in the result
 * @param harm the usual harm level; a request that addresses no specific tag can have a higher level
 * @param examples sets of arguments that can be run unchanged
 */
public record OperationInfo(
        String name,
        String description,
        List<String> commands,
        List<Argument> arguments,
        List<String> results,
        Harm harm,
        List<Map<String, Object>> examples) {

    /**
     * Describes one argument of an operation.
     *
     * @param name the argument's name; a dot separates a nested object from its field
     * @param description what the argument means
     * @param allowed a description of the allowed values
     * @param required whether the argument must be given
     * @param secret whether the argument is a password or key
     */
    public record Argument(String name, String description, String allowed, boolean required, boolean secret) {}
}

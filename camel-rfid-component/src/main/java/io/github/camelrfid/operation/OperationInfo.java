package io.github.camelrfid.operation;

import java.util.List;
import java.util.Map;

/**
 * Describes an operation of one reader family.
 *
 * @param name the value of the option {@code operation}
 * @param description what it does
 * @param commands the codes of the reader's commands behind it, in hex
 * @param arguments what it takes
 * @param results the names of what it returns
 * @param harm the harm of its plain form; a form that names no tag can do more
 * @param examples argument objects that run as they are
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
     * One argument.
     *
     * @param name its name; dots lead into a nested object
     * @param description what it means
     * @param allowed its values, in words
     * @param required whether it must be given
     * @param secret whether it is a password or key
     */
    public record Argument(String name, String description, String allowed, boolean required, boolean secret) {}
}

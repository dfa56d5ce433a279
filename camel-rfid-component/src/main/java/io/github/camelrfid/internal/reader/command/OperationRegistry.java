package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds all operations of a protocol by name, in the order in which tools list them.
 *
 * @param <D> the driver type
 */
public final class OperationRegistry<D> {
    private final Map<String, Operation<D>> byName = new LinkedHashMap<>();
    private final Map<String, String> unsupported;

    /**
     * Creates the registry.
     *
     * @param unsupported the names of operations that only other protocols have, each with the reason to show to the
     *     user
     */
    public OperationRegistry(List<? extends Operation<D>> all, Map<String, String> unsupported) {
        for (Operation<D> operation : all) {
            if (byName.put(operation.name(), operation) != null) {
                throw new IllegalStateException("Two operations are named " + operation.name());
            }
        }
        this.unsupported = unsupported;
    }

    /** Returns a new registry with the given operations appended. */
    public OperationRegistry<D> plus(List<? extends Operation<D>> more) {
        List<Operation<D>> all = new ArrayList<>(byName.values());
        all.addAll(more);
        return new OperationRegistry<>(all, unsupported);
    }

    public List<Operation<D>> all() {
        return List.copyOf(byName.values());
    }

    /** Describes all operations for tools. Command codes are padded with zeros to the same width. */
    public List<OperationInfo> infos() {
        List<OperationInfo> infos = all().stream().map(Operation::info).toList();
        int digits = infos.stream()
                .flatMap(info -> info.commands().stream())
                .mapToInt(String::length)
                .max()
                .orElse(0);
        return infos.stream()
                .map(info -> new OperationInfo(
                        info.name(),
                        info.description(),
                        info.commands().stream()
                                .map(code -> "0".repeat(digits - code.length()) + code)
                                .toList(),
                        info.arguments(),
                        info.results(),
                        info.harm(),
                        info.examples()))
                .toList();
    }

    /**
     * Returns the operation with this name.
     *
     * @throws InvalidRequestException if there is no such operation. The message suggests a similar name, or explains
     *     why the protocol lacks the operation
     */
    public Operation<D> get(String name) {
        Operation<D> operation = byName.get(name);
        if (operation != null) {
            return operation;
        }
        throw new InvalidRequestException(
                unsupported.containsKey(name)
                        ? "This reader has no operation '" + name + "': " + unsupported.get(name)
                        : NameSuggestions.unknownNameMessage("operation", name, byName.keySet()));
    }

    /**
     * Validates a request as far as is possible without the reader.
     *
     * @throws InvalidRequestException if the request is invalid; the message names the argument and its allowed values
     */
    public PreparedOperation<D> prepare(String name, Map<?, ?> arguments, OperationContext context) {
        Operation<D> operation = get(name);
        try {
            ArgumentSchema schema = operation.argumentSchema();
            PreparedOperation<D> prepared = operation.prepare(schema.parse(arguments), context);
            if (prepared.harm() != Harm.NONE) {
                schema.rejectNulls(arguments);
            }
            return prepared;
        } catch (IllegalArgumentException e) {
            throw RfidExceptions.invalidRequest(name, e);
        }
    }
}

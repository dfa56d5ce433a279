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
 * All operations of a family, in the order in which they are listed.
 *
 * @param <D> its driver
 */
public final class OperationRegistry<D> {
    private final Map<String, Operation<D>> byName = new LinkedHashMap<>();
    private final Map<String, String> unsupported;

    /**
     * Makes the table.
     *
     * @param lacked why the family has not got an operation that others have, by its name
     */
    public OperationRegistry(List<? extends Operation<D>> all, Map<String, String> lacked) {
        for (Operation<D> operation : all) {
            if (byName.put(operation.name(), operation) != null) {
                throw new IllegalStateException("Two operations are named " + operation.name());
            }
        }
        this.unsupported = lacked;
    }

    /** A new table with more at its end. */
    public OperationRegistry<D> plus(List<? extends Operation<D>> more) {
        List<Operation<D>> all = new ArrayList<>(byName.values());
        all.addAll(more);
        return new OperationRegistry<>(all, unsupported);
    }

    public List<Operation<D>> all() {
        return List.copyOf(byName.values());
    }

    /** For tools. All codes have the width of the widest. */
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
     * The operation of this name.
     *
     * @throws InvalidRequestException with the nearest name, or the reason why the family lacks it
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
     * Checks a request as far as that can be done without the reader.
     *
     * @throws InvalidRequestException naming the argument and what is allowed
     */
    public PreparedOperation<D> prepare(String name, Map<?, ?> given, OperationContext context) {
        Operation<D> operation = get(name);
        try {
            ArgumentSchema schema = operation.argumentSchema();
            PreparedOperation<D> plan = operation.prepare(schema.parse(given), context);
            if (plan.harm() != Harm.NONE) {
                schema.rejectNulls(given);
            }
            return plan;
        } catch (IllegalArgumentException e) {
            throw RfidExceptions.invalidRequest(name, e);
        }
    }
}

package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.text.Spelling;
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
public final class Operations<D> {
    private final Map<String, Operation<D>> byName = new LinkedHashMap<>();
    private final Map<String, String> lacked;

    /**
     * Makes the table.
     *
     * @param lacked why the family has not got an operation that others have, by its name
     */
    public Operations(List<? extends Operation<D>> all, Map<String, String> lacked) {
        for (Operation<D> operation : all) {
            if (byName.put(operation.name(), operation) != null) {
                throw new IllegalStateException("Two operations are named " + operation.name());
            }
        }
        this.lacked = lacked;
    }

    /** A new table with more at its end. */
    public Operations<D> plus(List<? extends Operation<D>> more) {
        List<Operation<D>> all = new ArrayList<>(byName.values());
        all.addAll(more);
        return new Operations<>(all, lacked);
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
    public Operation<D> named(String name) {
        Operation<D> operation = byName.get(name);
        if (operation != null) {
            return operation;
        }
        throw new InvalidRequestException(
                lacked.containsKey(name)
                        ? "This reader has no operation '" + name + "': " + lacked.get(name)
                        : Spelling.unknown("operation", name, byName.keySet()));
    }

    /**
     * Checks a request as far as that can be done without the reader.
     *
     * @throws InvalidRequestException naming the argument and what is allowed
     */
    public Plan<D> plan(String name, Map<?, ?> given, Terms terms) {
        Operation<D> operation = named(name);
        try {
            Form form = operation.form();
            Plan<D> plan = operation.plan(form.fill(given), terms);
            if (plan.harm() != Harm.NONE) {
                form.refuseNulls(given);
            }
            return plan;
        } catch (IllegalArgumentException e) {
            throw Failures.invalid(name, e);
        }
    }
}

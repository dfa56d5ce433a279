package io.github.camelrfid.internal.options;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.camel.producer.ProducerSpec;
import io.github.camelrfid.internal.presence.ListPresentTagsOperation;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.operation.Harm;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The options of a producer. */
public record ProducerOptions(
        @Nullable String operation,
        @Nullable String allowedOperations,
        Map<String, Object> arg,
        String maxHarm,
        boolean revealSecrets,
        boolean allowUnaddressed,
        @Nullable String accessPassword,
        @Nullable String killPassword,
        @Nullable String mifareKeySecret,
        @Nullable String presenceGroup,
        FilterOptions filter) {

    public <D extends Driver> ProducerSpec<D> toSpec(
            ReaderSpec<D> readers, PresenceGroupRegistry presenceGroups, UriOptionNames explicit) {
        String group = OptionValidator.stripName("presenceGroup", presenceGroup);
        OperationRegistry<D> operations = readers.protocol()
                .operations()
                .plus(List.of(ListPresentTagsOperation.<D>of(presenceGroups, group, readers)));
        String defaultOperation = operation == null
                ? null
                : findOperation(operations, "operation", operation).name();
        Set<String> allowed = new LinkedHashSet<>();
        for (String item : OptionValidator.splitList(allowedOperations)) {
            (item.equals("*") ? operations.all() : List.of(findOperation(operations, "allowedOperations", item)))
                    .forEach(each -> allowed.add(each.name()));
        }
        if (defaultOperation == null && allowed.isEmpty()) {
            throw new IllegalArgumentException("A producer needs the option operation, as in operation=inventory, or"
                    + " allowedOperations for its messages to choose from");
        }
        List<FieldSpec<?>> fields = operations.all().stream()
                .filter(each -> each.name().equals(defaultOperation) || allowed.contains(each.name()))
                .flatMap(each -> each.argumentSchema().fields().stream())
                .toList();
        ProducerSpec<D> spec = new ProducerSpec<>(
                readers,
                operations,
                defaultOperation,
                allowed,
                arguments(fields, explicit),
                secrets(fields),
                revealSecrets,
                allowUnaddressed,
                NameSuggestions.parseEnum("maxHarm", maxHarm, Harm.class),
                filter.toProducerSpec(readers.protocol().profile(), explicit));
        if (spec.needsReader()) {
            ReaderOptions.requireSingleReader(readers, "a producer");
        }
        return spec;
    }

    private static <D> Operation<D> findOperation(OperationRegistry<D> operations, String option, String name) {
        try {
            return operations.get(name.strip());
        } catch (InvalidRequestException e) {
            throw new IllegalArgumentException("In the option " + option + ": " + e.getMessage(), e);
        }
    }

    /**
     * Validates and returns the options {@code arg.*}, which supply arguments to operations. An unknown argument name
     * in the endpoint's URI is an error. An unknown name that is set on the component is accepted, because it may be
     * meant for another endpoint.
     */
    private Map<String, Object> arguments(List<FieldSpec<?>> fields, UriOptionNames explicit) {
        List<String> names = fields.stream().map(FieldSpec::name).distinct().toList();
        arg.forEach((name, value) -> {
            if (!names.contains(name) && explicit.contains("arg." + name)) {
                throw new IllegalArgumentException(
                        "In the options arg.*: " + NameSuggestions.unknownNameMessage("argument", name, names));
            }
            validateArgument("arg." + name, name, value, fields);
        });
        return Map.copyOf(arg);
    }

    private Map<String, String> secrets(List<FieldSpec<?>> fields) {
        Map<String, String> secrets = new HashMap<>();
        BiConsumer<String, @Nullable String> add = (name, value) -> {
            if (value != null) {
                validateArgument(name, name, value, fields);
                secrets.put(name, value);
            }
        };
        add.accept("accessPassword", accessPassword);
        add.accept("killPassword", killPassword);
        add.accept("mifareKeySecret", mifareKeySecret);
        return Map.copyOf(secrets);
    }

    /**
     * Throws if {@code value} is not valid for the argument {@code name}. Several operations can have an argument with
     * this name, each with its own rules. The value is valid if at least one of these operations accepts it.
     */
    private static void validateArgument(String option, String name, Object value, List<FieldSpec<?>> fields) {
        String problem = null;
        for (FieldSpec<?> field : fields) {
            try {
                if (field.name().equals(name)) {
                    field.parse(value);
                    return;
                }
            } catch (IllegalArgumentException e) {
                problem = e.getMessage();
            }
        }
        if (problem != null) {
            throw new IllegalArgumentException("In the option " + option + ", " + problem);
        }
    }

    /** Omits the passwords, keys and arguments, which must not be logged. */
    @Override
    public String toString() {
        return "producer options for the operation " + operation;
    }
}

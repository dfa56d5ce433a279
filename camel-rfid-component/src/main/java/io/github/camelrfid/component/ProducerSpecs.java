package io.github.camelrfid.component;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.camel.producer.ProducerSpec;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.presence.PresentOperation;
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

/** Checks what an endpoint says about its producer. Each refusal names the option and what is allowed. */
final class ProducerSpecs {
    private final RfidConfiguration options;
    private final GivenOptions given;

    ProducerSpecs(RfidConfiguration options, GivenOptions given) {
        this.options = options;
        this.given = given;
    }

    <D extends Driver> ProducerSpec<D> spec(ReaderSpec<D> readers, PresenceGroupRegistry presenceGroups) {
        String group = SiteSpecs.name("presenceGroup", options.getPresenceGroup());
        OperationRegistry<D> operations =
                readers.protocol().operations().plus(List.of(PresentOperation.<D>of(presenceGroups, group, readers)));
        String operation = options.getOperation() == null
                ? null
                : named(operations, "operation", options.getOperation()).name();
        Set<String> allowed = new LinkedHashSet<>();
        for (String item : GivenOptions.items(options.getAllowedOperations())) {
            (item.equals("*") ? operations.all() : List.of(named(operations, "allowedOperations", item)))
                    .forEach(each -> allowed.add(each.name()));
        }
        if (operation == null && allowed.isEmpty()) {
            throw new IllegalArgumentException("A producer needs the option operation, as in operation=inventory, or"
                    + " allowedOperations for its messages to choose from");
        }
        List<FieldSpec<?>> fields = operations.all().stream()
                .filter(each -> each.name().equals(operation) || allowed.contains(each.name()))
                .flatMap(each -> each.argumentSchema().fields().stream())
                .toList();
        return new ProducerSpec<>(
                readers,
                operations,
                operation,
                allowed,
                arguments(fields),
                secrets(fields),
                options.isRevealSecrets(),
                options.isAllowUnaddressed(),
                NameSuggestions.parseEnum("maxHarm", options.getMaxHarm(), Harm.class),
                new IntakeSpecs(options, given)
                        .filterOfProducer(readers.protocol().profile()));
    }

    private static <D> Operation<D> named(OperationRegistry<D> operations, String option, String name) {
        try {
            return operations.get(name.strip());
        } catch (InvalidRequestException e) {
            throw new IllegalArgumentException("In the option " + option + ": " + e.getMessage(), e);
        }
    }

    /** One that is set on the component may be meant for other endpoints. */
    private Map<String, Object> arguments(List<FieldSpec<?>> fields) {
        List<String> names = fields.stream().map(FieldSpec::name).distinct().toList();
        options.getArg().forEach((name, value) -> {
            if (!names.contains(name) && given.has("arg." + name)) {
                throw new IllegalArgumentException(
                        "In the options arg.*: " + NameSuggestions.unknownNameMessage("argument", name, names));
            }
            check("arg." + name, name, value, fields);
        });
        return Map.copyOf(options.getArg());
    }

    private Map<String, String> secrets(List<FieldSpec<?>> fields) {
        Map<String, String> secrets = new HashMap<>();
        BiConsumer<String, @Nullable String> add = (name, value) -> {
            if (value != null) {
                check(name, name, value, fields);
                secrets.put(name, value);
            }
        };
        add.accept("accessPassword", options.getAccessPassword());
        add.accept("killPassword", options.getKillPassword());
        add.accept("mifareKeySecret", options.getMifareKeySecret());
        return Map.copyOf(secrets);
    }

    /** Operations may differ in what they take under one name, so one that takes the value is enough. */
    private static void check(String option, String name, Object value, List<FieldSpec<?>> fields) {
        String fault = null;
        for (FieldSpec<?> field : fields) {
            try {
                if (field.name().equals(name)) {
                    field.parse(value);
                    return;
                }
            } catch (IllegalArgumentException e) {
                fault = e.getMessage();
            }
        }
        if (fault != null) {
            throw new IllegalArgumentException("In the option " + option + ", " + fault);
        }
    }
}

package io.github.camelrfid.component;

import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Checks the options that only one reader family has. Its profile lists them, so this floor knows none by name. */
final class FamilyOptions {
    private FamilyOptions() {}

    /** Takes the family's options out of those that Camel has found no field for. */
    static Map<String, Object> takeUndeclared(RfidProtocol protocol, Map<String, Object> parameters) {
        Map<String, Object> taken = new HashMap<>();
        for (String given : List.copyOf(parameters.keySet())) {
            namesOf(protocol)
                    .filter(name -> GivenOptions.plain(name).equals(GivenOptions.plain(given)))
                    .forEach(name -> taken.put(name, parameters.remove(given)));
        }
        return taken;
    }

    /** An option that does not apply is refused in a URI, and passed over on the component. */
    static FieldValues values(EndpointPath path, Map<String, Object> ofAllFamilies, GivenOptions given) {
        ReaderProtocol<?> protocol = path.protocol().implementation();
        List<String> own = namesOf(path.protocol()).toList();
        given.refuse(
                Stream.of(RfidProtocol.values())
                        .flatMap(FamilyOptions::namesOf)
                        .filter(name -> !own.contains(name))
                        .toList(),
                "does not apply to the protocol " + path.protocol());
        Map<String, Object> values = new HashMap<>(ofAllFamilies);
        values.keySet().retainAll(own);
        for (FieldSpec<?> option : protocol.profile().options()) {
            if (!protocol.supportsOption(option, path.transport().toString())) {
                given.refuse(List.of(option.name()), "does not apply to the transport " + path.transport());
                values.remove(option.name());
            }
        }
        try {
            return new ArgumentSchema(protocol.profile().options()).parse(values);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The option " + e.getMessage(), e);
        }
    }

    private static Stream<String> namesOf(RfidProtocol protocol) {
        return protocol.implementation().profile().options().stream().map(FieldSpec::name);
    }
}

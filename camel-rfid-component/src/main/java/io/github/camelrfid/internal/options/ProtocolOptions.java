package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The protocol-specific options of an endpoint. Their names and types come from each protocol's profile.
 *
 * @param values the configured values for all protocols, by option name
 * @param allProtocols used to reject an option that belongs to another protocol
 */
public record ProtocolOptions(Map<String, Object> values, List<ReaderProtocol<?>> allProtocols) {
    private static final int MIN_SETTING_CHARS = 4;

    /** Removes the protocol's options from the URI parameters that Camel could not bind to a field, and returns them. */
    public static Map<String, Object> extract(ReaderProtocol<?> protocol, Map<String, Object> parameters) {
        Map<String, Object> extracted = new HashMap<>();
        for (String parameter : List.copyOf(parameters.keySet())) {
            namesOf(protocol)
                    .filter(name -> UriOptionNames.normalize(name).equals(UriOptionNames.normalize(parameter)))
                    .forEach(name -> extracted.put(name, parameters.remove(parameter)));
        }
        return extracted;
    }

    /** Parses the options that apply to the endpoint's protocol and transport. */
    FieldValues parse(EndpointPath path, UriOptionNames explicit) {
        ReaderProtocol<?> protocol = path.protocol();
        List<String> supported = namesOf(protocol).toList();
        allProtocols.stream()
                .flatMap(ProtocolOptions::namesOf)
                .filter(name -> !supported.contains(name) && explicit.contains(name))
                .forEach(name -> explicit.reject(
                        List.of(name),
                        "does not apply to the protocol " + protocol.profile().name()
                                + settingAdvice(protocol, name).orElse("")));
        Map<String, Object> applicable = new HashMap<>(values);
        applicable.keySet().retainAll(supported);
        for (FieldSpec<?> option : protocol.profile().options()) {
            if (!protocol.supportsOption(option, path.transport().toString())) {
                explicit.reject(List.of(option.name()), "does not apply to the transport " + path.transport());
                applicable.remove(option.name());
            }
        }
        FieldValues parsed;
        try {
            parsed = new ArgumentSchema(protocol.profile().options()).parse(applicable);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The option " + e.getMessage(), e);
        }
        protocol.checkOptions(parsed);
        return parsed;
    }

    /**
     * Returns a hint for the error about an unknown URI option, if the option looks like a setting of
     * {@code setConfig}. For example, a user who writes {@code power} probably means the setting {@code powerDbm}. The
     * hint says to put that setting into a {@code config} file.
     */
    public static Optional<String> settingAdvice(ReaderProtocol<?> protocol, String option) {
        String start = UriOptionNames.normalize(option);
        if (start.length() < MIN_SETTING_CHARS
                || namesOf(protocol)
                        .anyMatch(name -> UriOptionNames.normalize(name).startsWith(start))) {
            return Optional.empty();
        }
        return protocol.operations().all().stream()
                .filter(operation -> operation.name().equals("setConfig"))
                .flatMap(operation -> operation.argumentSchema().fields().stream())
                .map(FieldSpec::name)
                .filter(name -> Stream.of(name.split("\\."))
                        .anyMatch(part -> UriOptionNames.normalize(part).startsWith(start)))
                .findFirst()
                .map(name -> ". The reader stores the setting " + name
                        + ". Put it into a JSON file, and name that file in the option config");
    }

    private static Stream<String> namesOf(ReaderProtocol<?> protocol) {
        return protocol.profile().options().stream().map(FieldSpec::name);
    }
}

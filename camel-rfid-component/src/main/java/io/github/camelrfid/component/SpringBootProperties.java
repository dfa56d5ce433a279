package io.github.camelrfid.component;

import io.github.camelrfid.internal.text.NameSuggestions;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.Component;
import org.apache.camel.spi.ComponentCustomizer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.support.PropertyBindingSupport;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Applies the properties {@code camel.component.rfid.*} in Spring Boot. For other Camel components, their Spring Boot
 * starter does this, but this component has no starter. The class is an auto-configuration, so it is loaded only in
 * Spring Boot.
 */
final class SpringBootProperties implements ComponentCustomizer {
    private static final String PREFIX = "camel.component.rfid";
    private static final String ARGUMENT = "arg.";

    private final Binder binder;

    SpringBootProperties(Environment environment) {
        binder = Binder.get(environment);
    }

    @Override
    public boolean isEnabled(String name, Component component) {
        return name.equals("rfid") && component instanceof RfidComponent;
    }

    @Override
    public void configure(String name, Component component) {
        PropertyConfigurerGetter options = (PropertyConfigurerGetter) component.getComponentPropertyConfigurer();
        Map<String, Object> values = new HashMap<>();
        Map<String, Object> arguments = new HashMap<>();
        // Spring returns the keys with the highest precedence first. If one option is set under several spellings, the
        // first key therefore wins.
        binder.bind(PREFIX, Bindable.mapOf(String.class, String.class))
                .orElse(Map.of())
                .forEach((key, value) -> {
                    String option = normalize(key);
                    if (key.startsWith(ARGUMENT)) {
                        arguments.putIfAbsent(key.substring(ARGUMENT.length()), value);
                    } else if (options.getOptionType(option, true) != null) {
                        values.computeIfAbsent(
                                option, unused -> key.matches(".*\\.\\d+") ? joinListItems(option) : value);
                    } else if (!option.equals("enabled") && !option.equals("customizerenabled")) {
                        throw unknownOption(key, options);
                    }
                });
        PropertyBindingSupport.build()
                .withMandatory(true)
                .withIgnoreCase(true)
                .withConfigurer(component.getComponentPropertyConfigurer())
                .bind(component.getCamelContext(), component, values);
        ((RfidComponent) component).getConfiguration().getArg().putAll(arguments);
    }

    /**
     * Returns the same string for all spellings of an option. For example, reader-name, readerName,
     * configuration.reader-name and reader.name all become readername. Spring derives the spelling reader.name from an
     * environment variable that ends in READER_NAME.
     */
    private static String normalize(String key) {
        return key.toLowerCase(Locale.ROOT).replaceAll("^configuration\\.|\\.\\d+$|[-._]", "");
    }

    /** Converts a YAML list to the comma-separated form that a URI uses. */
    private String joinListItems(String option) {
        return String.join(
                ",",
                binder.bind(PREFIX + "." + option, Bindable.listOf(String.class))
                        .get());
    }

    /**
     * Creates the error for an unknown option. Camel's own message is not used, because it includes the option's value,
     * which may be a password.
     */
    private static IllegalArgumentException unknownOption(String key, PropertyConfigurerGetter options) {
        return new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                "option under " + PREFIX + ":",
                key,
                RfidComponent.VALIDATOR.names().stream()
                        .filter(option -> options.getOptionType(option, true) != null)
                        .toList()));
    }
}

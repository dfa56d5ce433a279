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
 * Binds {@code camel.component.rfid.*} in Spring Boot, where Camel leaves that to each component's starter. Only Spring Boot
 * loads this class, as an auto-configuration.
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
        // The keys come in the order of Spring's precedence, so the first spelling of an option wins.
        binder.bind(PREFIX, Bindable.mapOf(String.class, String.class))
                .orElse(Map.of())
                .forEach((key, value) -> {
                    String option = plain(key);
                    if (key.startsWith(ARGUMENT)) {
                        arguments.putIfAbsent(key.substring(ARGUMENT.length()), value);
                    } else if (options.getOptionType(option, true) != null) {
                        values.computeIfAbsent(option, unused -> key.matches(".*\\.\\d+") ? items(option) : value);
                    } else if (!option.equals("enabled") && !option.equals("customizerenabled")) {
                        throw unknown(key, options);
                    }
                });
        PropertyBindingSupport.build()
                .withMandatory(true)
                .withIgnoreCase(true)
                .withConfigurer(component.getComponentPropertyConfigurer())
                .bind(component.getCamelContext(), component, values);
        ((RfidComponent) component).getConfiguration().getArg().putAll(arguments);
    }

    /** One name for reader-name, readerName, reader.name (from the variable READER_NAME) and configuration.reader-name. */
    private static String plain(String key) {
        return key.toLowerCase(Locale.ROOT).replaceAll("^configuration\\.|\\.\\d+$|[-._]", "");
    }

    /** A list in YAML is the comma-separated text of a URI. */
    private String items(String option) {
        return String.join(
                ",",
                binder.bind(PREFIX + "." + option, Bindable.listOf(String.class))
                        .get());
    }

    /** Camel's own message would repeat the value, which may be a password. */
    private static IllegalArgumentException unknown(String key, PropertyConfigurerGetter options) {
        return new IllegalArgumentException(NameSuggestions.unknownNameMessage(
                "option under " + PREFIX + ":",
                key,
                OptionTypes.names().stream()
                        .filter(option -> options.getOptionType(option, true) != null)
                        .toList()));
    }
}

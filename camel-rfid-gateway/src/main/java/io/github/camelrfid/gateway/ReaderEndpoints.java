package io.github.camelrfid.gateway;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.component.RfidConfiguration;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.gateway.site.EndpointOption;
import io.github.camelrfid.gateway.site.ReaderSettings;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.internal.text.TextUtils;
import java.net.URISyntaxException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.NoTypeConversionAvailableException;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.TypeConversionException;
import org.apache.camel.spi.PropertyConfigurer;

/**
 * Creates an {@code rfid:} endpoint for each reader in the gateway's configuration file, without connecting to the
 * reader. The error for an invalid option names its line in that file.
 */
final class ReaderEndpoints {
    static final String PRESENCE_GROUP = "site";

    private static final int BATCH_SIZE = 500;

    /** Matches a value that Camel would treat as a bean reference, a placeholder or a raw value. */
    private static final Pattern CAMEL_SYNTAX = Pattern.compile("^#|^RAW[({]|\\{\\{");

    private final SiteConfiguration site;
    private final RfidComponent component;

    /**
     * The options from the site file's {@code defaults} that cannot be set on the component, such as {@code delay}.
     * They are set on the endpoints instead.
     */
    private final List<EndpointOption> endpointDefaults = new ArrayList<>();

    /**
     * Sets the options from the site file's {@code defaults} on the component. The component applies such an option
     * only to the readers that support it.
     */
    ReaderEndpoints(SiteConfiguration site, CamelContext context) {
        this.site = site;
        this.component = context.getComponent("rfid", RfidComponent.class);
        PropertyConfigurer configurer = requireNonNull(component.getComponentPropertyConfigurer());
        for (EndpointOption option : site.defaults()) {
            try {
                if (!configurer.configure(context, component, option.name().replace("-", ""), valueOf(option), true)) {
                    endpointDefaults.add(option);
                }
            } catch (RuntimeException e) {
                throw site.error(option.line(), "In defaults, " + option.name() + " is invalid: " + explain(e));
            }
        }
    }

    /** Returns the endpoints in the order of the site's readers. */
    Map<ReaderSettings, RfidEndpoint> createAll() {
        Map<ReaderSettings, RfidEndpoint> endpoints = new LinkedHashMap<>();
        Map<List<Object>, ReaderSettings> byAddress = new HashMap<>();
        for (ReaderSettings reader : site.readers()) {
            RfidEndpoint endpoint = create(reader, endpoints.size() + 1);
            List<Object> address = Arrays.asList(
                    endpoint.getProtocol(),
                    endpoint.getTransport(),
                    endpoint.getAddress(),
                    endpoint.getConfiguration().getReaderAddress());
            ReaderSettings same = byAddress.put(address, reader);
            if (same != null && !endpoint.getTransport().equals("listen")) {
                throw site.error(
                        reader.line(),
                        "The reader " + TextUtils.quoted(reader.name()) + " has the same address as "
                                + TextUtils.quoted(same.name()) + " on line " + same.line()
                                + ". Correct the address, or use one entry with zones for its antennas");
            }
            endpoints.put(reader, endpoint);
        }
        return endpoints;
    }

    private RfidEndpoint create(ReaderSettings reader, int number) {
        try {
            // Camel identifies an endpoint by its URI, but readers that share a bus or a listening port have the same
            // URI. To make each URI unique, add the reader's number as readerName. The code below replaces that number
            // with the real name.
            String uri = reader.uri() + "?readerName=" + number;
            RfidEndpoint endpoint = (RfidEndpoint) component.createEndpoint(uri, parametersOf(reader));
            RfidConfiguration configuration = endpoint.getConfiguration();
            configuration.setReaderName(reader.name());
            boolean ownSource = reader.options().stream().anyMatch(option -> option.hasName("source"));
            if (!ownSource && isSourceOfOtherProtocols(configuration.getSource(), endpoint.getProtocol())) {
                configuration.setSource("inventory");
            }
            // Creating a consumer validates the combination of the options.
            endpoint.createConsumer(exchange -> {});
            return endpoint;
        } catch (Exception e) {
            String problem = explain(e);
            throw site.error(lineOf(problem, reader), "Reader " + TextUtils.quoted(reader.name()) + ": " + problem);
        }
    }

    private static boolean isSourceOfOtherProtocols(String source, RfidProtocol protocol) {
        String name = source.strip().toLowerCase(Locale.ROOT);
        return !protocol.sources().contains(name)
                && Stream.of(RfidProtocol.values())
                        .anyMatch(other -> other.sources().contains(name));
    }

    private Map<String, Object> parametersOf(ReaderSettings reader) {
        Map<String, Object> parameters = new LinkedHashMap<>();
        endpointDefaults.stream()
                .filter(option -> reader.options().stream().noneMatch(own -> own.hasName(option.name())))
                .forEach(option -> parameters.put(option.name(), valueOf(option)));
        reader.options().forEach(option -> parameters.put(option.name(), valueOf(option)));
        parameters.put("batchSize", BATCH_SIZE);
        if (reader.tls() != null) {
            parameters.put("sslContextParameters", reader.tls().toSslContextParameters());
        }
        if (site.hasOption(reader, "emit", "presence")) {
            parameters.put("presenceGroup", PRESENCE_GROUP);
            parameters.put(
                    "presenceDirectory",
                    literal(site.dataDirectory().resolve("presence").toString()));
        } else if (site.hasOption(reader, "emit", "passages")
                && site.option(reader, "presenceGroup").isEmpty()) {
            parameters.put("presenceGroup", PRESENCE_GROUP + "-passages");
        }
        return parameters;
    }

    private static Object valueOf(EndpointOption option) {
        return CAMEL_SYNTAX.matcher(option.value()).find() ? literal(option.value()) : option.value();
    }

    /**
     * Protects an option's value from being interpreted by Camel. The value is returned as a CharBuffer, because Camel
     * resolves bean references and placeholders in a String. A value that starts with {@code RAW} also gets a leading
     * space, because Camel would strip {@code RAW(...)} even from a CharBuffer. The component later trims that space.
     */
    private static Object literal(String text) {
        return CharBuffer.wrap(text.startsWith("RAW") ? " " + text : text);
    }

    /**
     * Returns the line of the site file that sets the first option named in the error message. If the message names no
     * such option, returns the line of the reader.
     */
    private int lineOf(String message, ReaderSettings reader) {
        for (String word : message.split("[^\\w-]+", -1)) {
            Optional<EndpointOption> option = site.option(reader, word);
            if (option.isPresent()) {
                return option.get().line();
            }
        }
        return reader.line();
    }

    private static String describeValues(Class<?> type) {
        if (type.isEnum()) {
            return "Choose from "
                    + Stream.of(type.getEnumConstants()).map(Object::toString).collect(Collectors.joining(", "));
        }
        return type.isPrimitive() || Number.class.isAssignableFrom(type)
                ? "It must be a number"
                : "It must be a " + type.getSimpleName() + ". Correct or remove the option";
    }

    /**
     * Returns a message that explains why an endpoint could not be created. It is taken from the cause, because the
     * exceptions that Camel wraps around the cause only add the URI.
     */
    private static String explain(Throwable failure) {
        if (failure instanceof PropertyBindingException binding && binding.getCause() != null) {
            return "The option " + binding.getPropertyName() + " is invalid: " + explain(binding.getCause());
        }
        if (failure instanceof TypeConversionException conversion) {
            return describeValues(conversion.getToType());
        }
        if (failure instanceof NoTypeConversionAvailableException conversion) {
            return describeValues(conversion.getToType());
        }
        if (failure instanceof URISyntaxException syntax) {
            return "The URI is malformed: " + syntax.getReason();
        }
        return failure.getCause() == null || failure.getClass() == IllegalArgumentException.class
                ? String.valueOf(failure.getMessage())
                : explain(failure.getCause());
    }
}

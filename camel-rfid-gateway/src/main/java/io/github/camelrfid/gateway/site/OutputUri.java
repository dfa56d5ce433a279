package io.github.camelrfid.gateway.site;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of an output's URI. {@link URI} cannot parse these URIs, because it accepts neither a list of brokers nor
 * the braces of a topic's placeholders. Error messages never quote the URI, which may contain a password.
 */
final class OutputUri {
    static final List<String> SASL_MECHANISMS = List.of("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512");

    /** An example of an output URI for each URI scheme. */
    static final Map<String, String> EXAMPLES = new TreeMap<>(Map.of(
            "mqtt", "mqtt://localhost:1883/rfid/events",
            "mqtts", "mqtts://localhost:8883/rfid/events",
            "http", "http://erp.example/rfid",
            "https", "https://erp.example/rfid",
            "jdbc:postgresql", "jdbc:postgresql://db:5432/stock",
            "jdbc:sqlite", "jdbc:sqlite:stock.db",
            "kafka", "kafka://kafka-1:9092/tags",
            "file", "file:events"));

    private static final Pattern SCHEME = Pattern.compile("(?is)((?:jdbc:)?[a-z][a-z0-9+-]{0,20}):(.*)");
    private static final Pattern NETWORK = Pattern.compile(
            "(?s)//(?:(?<user>[^/?:]*)(?::(?<password>[^/?]*))?@)?(?<hosts>[^/?]*)(?<path>[^?]*)(?:\\?(?<query>.*))?");
    private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?");

    private final String scheme;
    private final SiteSettingConverter values;
    private final String hosts;
    private final String path;
    private final @Nullable String query;
    private final @Nullable String user;
    private final @Nullable String password;

    private OutputUri(String scheme, String rest, SiteSettingConverter values) {
        this.scheme = scheme;
        this.values = values;
        if (scheme.equals("file") || scheme.equals("jdbc:sqlite")) {
            String[] pathAndQuery = rest.split("\\?", 2);
            hosts = "";
            path = pathAndQuery[0].replaceFirst("^//", "");
            query = pathAndQuery.length < 2 ? null : pathAndQuery[1];
            user = null;
            password = null;
            return;
        }
        Matcher parts = NETWORK.matcher(rest);
        if (!parts.matches()) {
            throw malformed("has no //");
        }
        hosts = parts.group("hosts");
        path = parts.group("path");
        query = parts.group("query");
        user = parts.group("user") == null ? null : UriEncoding.decode(parts.group("user"));
        password = parts.group("password") == null ? null : UriEncoding.decode(parts.group("password"));
        values.secrets().add(requireNonNullElse(password, ""));
    }

    static OutputUri parse(String text, SiteSettingConverter values) {
        Matcher uri = SCHEME.matcher(text);
        if (!uri.matches()) {
            throw new IllegalArgumentException(
                    "An output's URI must begin with one of " + String.join(":, ", EXAMPLES.keySet()) + ":");
        }
        String scheme = uri.group(1).toLowerCase(Locale.ROOT);
        if (!EXAMPLES.containsKey(scheme)) {
            throw new IllegalArgumentException(
                    NameSuggestions.unknownNameMessage("kind of output", scheme, EXAMPLES.keySet()));
        }
        return new OutputUri(scheme, uri.group(2), values);
    }

    String scheme() {
        return scheme;
    }

    @Nullable
    String user() {
        return user;
    }

    @Nullable
    String password() {
        return password;
    }

    /**
     * Returns the keys that the configuration of an output with this URI scheme may have, in addition to the keys that
     * are allowed for every output.
     */
    List<String> furtherKeys() {
        return switch (scheme) {
            case "mqtt", "mqtts" -> List.of("headers", "user", "password", "tls", "clientId", "statusTopic");
            case "http", "https" -> List.of("headers", "user", "password", "tls", "token");
            case "kafka" -> List.of("headers", "user", "password", "tls", "saslMechanism");
            case "jdbc:postgresql" -> List.of("user", "password", "tls");
            default -> List.of();
        };
    }

    OutputDestination toDestination(Map<String, Setting> settings) {
        if (query != null && !scheme.matches("https?|jdbc:.*")) {
            throw malformed("takes no options after a ?. Make the output a map with uri and further settings");
        }
        return switch (scheme) {
            case "mqtt", "mqtts" -> toMqtt(settings);
            case "http", "https" -> toWebhook();
            case "kafka" -> toKafka(settings.get("saslMechanism"));
            case "jdbc:postgresql" -> toPostgreSql();
            case "jdbc:sqlite" -> toSqlite();
            default -> new OutputDestination.Directory(values.path(path));
        };
    }

    private OutputDestination toMqtt(Map<String, Setting> settings) {
        boolean secure = scheme.equals("mqtts");
        String server = withPort(hosts, secure ? 8883 : 1883);
        TopicTemplate topic = new TopicTemplate(UriEncoding.decode(path.replaceFirst("^/", "")));
        Setting status = settings.get("statusTopic");
        String statusTopic = status == null
                ? topic.defaultStatusTopic()
                : SiteSettingConverter.atLine(status.line(), () -> new TopicTemplate(values.text(status)).text());
        if (status != null && statusTopic.contains("{")) {
            throw new SiteFileException(status.line(), "statusTopic cannot have placeholders. Write a fixed topic");
        }
        return new OutputDestination.Mqtt(
                server, secure, topic, statusTopic, values.optionalText(settings.get("clientId")));
    }

    private OutputDestination toWebhook() {
        withPort(hosts, 0);
        parameters();
        try {
            URI url = new URI(scheme + "://" + hosts + path + (query == null ? "" : "?" + query));
            return new OutputDestination.Webhook(URI.create(url.toASCIIString()));
        } catch (URISyntaxException e) {
            throw malformed("has a character that must be percent-encoded, such as a space");
        }
    }

    private OutputDestination toKafka(@Nullable Setting mechanism) {
        String brokers = withPorts(9092);
        if (!path.matches("/[\\w.-]{1,249}")) {
            throw malformed("needs a topic of letters, digits, dots, - and _");
        }
        String name = mechanism == null ? "PLAIN" : values.text(mechanism).toUpperCase(Locale.ROOT);
        if (mechanism != null && !SASL_MECHANISMS.contains(name)) {
            throw new SiteFileException(
                    mechanism.line(), NameSuggestions.unknownNameMessage("saslMechanism", name, SASL_MECHANISMS));
        }
        return new OutputDestination.Kafka(brokers, path.substring(1), name);
    }

    private OutputDestination toPostgreSql() {
        String servers = withPorts(5432);
        if (!path.matches("/[^/;=@]+")) {
            throw malformed("needs the name of a database");
        }
        UriEncoding.decode(path);
        return new OutputDestination.Database("jdbc:postgresql://" + servers + path, parameters(), null);
    }

    private OutputDestination toSqlite() {
        if (path.startsWith(":")) {
            throw malformed("needs the path of a file");
        }
        Path file = values.path(path.replaceFirst("^file:(//)?", ""));
        return new OutputDestination.Database("jdbc:sqlite:" + file, parameters(), file);
    }

    /** Returns the parameters of the query, and remembers those that are secret. */
    private Map<String, String> parameters() {
        Map<String, String> parameters = new HashMap<>();
        for (Map.Entry<String, String> parameter : UriEncoding.parseQuery(query)) {
            values.secrets().addIfSecret(parameter.getKey(), parameter.getValue());
            parameters.put(parameter.getKey(), parameter.getValue());
        }
        return Map.copyOf(parameters);
    }

    private String withPorts(int defaultPort) {
        return Stream.of(hosts.split(",", -1))
                .map(host -> withPort(host.strip(), defaultPort))
                .collect(Collectors.joining(","));
    }

    private String withPort(String host, int defaultPort) {
        Matcher parts = HOST.matcher(host);
        if (!parts.matches()) {
            throw malformed("has no valid host, or a password with a / or ? that is not percent-encoded");
        }
        if (parts.group(2) == null) {
            return host + ":" + defaultPort;
        }
        int port = Integer.parseInt(parts.group(2));
        if (port < 1 || port > 0xFFFF) {
            throw malformed("needs a port from 1 to 65535");
        }
        return host;
    }

    private IllegalArgumentException malformed(String problem) {
        return new IllegalArgumentException("The URI " + problem + ". An example is " + EXAMPLES.get(scheme));
    }
}

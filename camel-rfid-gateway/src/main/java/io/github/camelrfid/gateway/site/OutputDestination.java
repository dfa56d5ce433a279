package io.github.camelrfid.gateway.site;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where an output sends its events. {@code toString()} returns an address without credentials or a query. */
public sealed interface OutputDestination {

    /** Returns the kind of output, as the HTTP API names it. */
    String kind();

    /**
     * An MQTT broker.
     *
     * @param server the host and port
     * @param clientId null to derive the client id from the random gateway id that is stored in the data directory
     */
    record Mqtt(
            String server,
            boolean secure,
            TopicTemplate topic,
            String statusTopic,
            @Nullable String clientId) implements OutputDestination {
        @Override
        public String kind() {
            return "mqtt";
        }

        @Override
        public String toString() {
            return (secure ? "mqtts://" : "mqtt://") + server + "/" + topic;
        }
    }

    /** An HTTP server. The URL has no user or password. */
    record Webhook(URI url) implements OutputDestination {
        @Override
        public String kind() {
            return "webhook";
        }

        @Override
        public String toString() {
            return url.getScheme() + "://" + url.getRawAuthority() + url.getRawPath();
        }
    }

    /**
     * An SQL database.
     *
     * @param url the JDBC URL without its query
     * @param properties the driver's properties from the query
     * @param sqliteFile the database file, or null for PostgreSQL
     */
    record Database(
            String url,
            Map<String, String> properties,
            @Nullable Path sqliteFile) implements OutputDestination {
        @Override
        public String kind() {
            return "sql";
        }

        @Override
        public String toString() {
            return url;
        }
    }

    /** A Kafka topic. The SASL mechanism is used only if the output has a user. */
    record Kafka(String brokers, String topic, String saslMechanism) implements OutputDestination {
        @Override
        public String kind() {
            return "kafka";
        }

        @Override
        public String toString() {
            return "kafka://" + brokers + "/" + topic;
        }
    }

    /** A directory of JSON lines files. */
    record Directory(Path path) implements OutputDestination {
        @Override
        public String kind() {
            return "file";
        }

        @Override
        public String toString() {
            return "file:" + path;
        }
    }
}

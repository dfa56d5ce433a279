package io.github.camelrfid.examples.streams;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.NoTypeConversionAvailableException;
import org.apache.camel.TypeConversionException;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.main.Main;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Starts the site-wide presence example. Depending on the property {@code role}, it runs a gateway that sends inventory
 * rounds to Kafka, a Kafka Streams instance that derives presence events from the rounds of all gateways, or both.
 */
public final class SitePresenceApplication extends RouteBuilder {
    private static final String STREAMS_PREFIX = "streams.";

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new SitePresenceApplication());
        return main;
    }

    @Override
    public void configure() throws Exception {
        String role = setting("role");
        if (!List.of("gateway", "presence", "both").contains(role)) {
            throw new IllegalArgumentException("role must be gateway, presence or both, not '" + role + "'");
        }
        String brokers = LocalKafka.brokersOrLocal(getContext());
        // The spool retries a failed event again and again. Log each failure in one line, without a stack trace.
        errorHandler(defaultErrorHandler().logStackTrace(false).logExhaustedMessageHistory(false));
        if (!role.equals("presence")) {
            List<String> readers = listSetting("readers");
            (readers.isEmpty() ? simulate() : readers).forEach(uri -> sendRounds(uri, brokers));
        }
        if (!role.equals("gateway")) {
            getContext().addService(new KafkaStreamsService(streamsSettings(brokers), siteConfiguration()));
        }
        if (role.equals("both")) {
            from("kafka:{{presence}}" + "?autoOffsetReset=earliest&isolationLevel=read_committed&brokers=" + brokers)
                    .routeId("presence")
                    .log("${body}");
        }
    }

    private void sendRounds(String uri, String brokers) {
        String spool = uri.contains("spoolDirectory=")
                ? ""
                : "&spoolDirectory={{spool}}/" + uri.split("\\?", 2)[0].replaceAll("\\W+", "-");
        from(uri + (uri.contains("?") ? "&" : "?") + "emit=rounds&linkEvents=true" + spool)
                .setHeader(KafkaConstants.KEY, header(RfidConstants.READER))
                .to("kafka:{{rounds}}?brokers=" + brokers);
    }

    /**
     * Sets up two simulated readers and returns their URIs. One tag moves every five seconds: to the dock reader, then
     * to the shelf reader, and then out of range.
     */
    private List<String> simulate() {
        SimulatedReader dock = Simulator.mm("dock").clear();
        SimulatedReader shelf = Simulator.soh("shelf").clear();
        Gen2Tag tag = Gen2Tag.of("3034257BF7194E4000001A85");
        from("timer:walk?period=5000").process(exchange -> {
            if (!dock.tags().isEmpty()) {
                dock.clear();
                shelf.add(tag);
            } else if (!shelf.tags().isEmpty()) {
                shelf.clear();
            } else {
                dock.add(tag);
            }
        });
        return List.of("rfid:mm:sim:dock?readerName=dock", "rfid:soh:sim:shelf?readerName=shelf");
    }

    private SiteConfiguration siteConfiguration() {
        PresenceRules presence = PresenceRules.DEFAULT
                .withArriveAfterReads(setting("arriveAfterReads", Integer.class))
                .withDepartAfter(setting("departAfter", Duration.class))
                .withMoveMarginDb(setting("moveMarginDb", Double.class));
        return new SiteConfiguration(
                setting("rounds"),
                setting("presence"),
                presence,
                zones(),
                setting("maxWait", Duration.class),
                setting("partitions", Integer.class));
    }

    private Map<String, String> streamsSettings(String brokers) {
        Map<String, String> settings = new HashMap<>(Map.of(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, brokers));
        getContext()
                .getPropertiesComponent()
                .loadProperties(name -> name.startsWith(STREAMS_PREFIX))
                .stringPropertyNames()
                .forEach(name -> settings.put(name.substring(STREAMS_PREFIX.length()), setting(name)));
        return settings;
    }

    private Map<String, String> zones() {
        Map<String, String> zones = new HashMap<>();
        for (String pair : listSetting("zones")) {
            String[] parts = pair.split("=", -1);
            if (parts.length != 2
                    || parts[0].isEmpty()
                    || parts[1].isEmpty()
                    || zones.put(parts[0], parts[1]) != null) {
                throw new IllegalArgumentException(
                        "zones must list each reader once, as READER=ZONE, but contains '" + pair + "'");
            }
        }
        return zones;
    }

    private List<String> listSetting(String name) {
        return setting(name).isEmpty() ? List.of() : List.of(setting(name).split("\\s+", -1));
    }

    private <T> T setting(String name, Class<T> type) {
        try {
            return getContext().getTypeConverter().mandatoryConvertTo(type, setting(name));
        } catch (NoTypeConversionAvailableException | TypeConversionException e) {
            throw new IllegalArgumentException(
                    name + " must be a " + type.getSimpleName() + ", not '" + setting(name) + "'", e);
        }
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}").strip();
    }
}

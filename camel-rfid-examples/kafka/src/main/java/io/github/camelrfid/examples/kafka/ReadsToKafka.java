package io.github.camelrfid.examples.kafka;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.examples.support.LocalKafka;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/**
 * Sends the events of several readers to one Kafka topic in batches, keyed by tag id. Each reader has its own spool.
 */
public final class ReadsToKafka extends RouteBuilder {
    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new ReadsToKafka());
        return main;
    }

    @Override
    public void configure() throws Exception {
        String topic = "kafka:{{topic}}?brokers=" + LocalKafka.brokersOrLocal(getContext());

        // The spool retries failed events, so one log line per failure is enough.
        errorHandler(defaultErrorHandler().logStackTrace(false).logExhaustedMessageHistory(false));

        for (String reader : setting("readers").split("\\s+", -1)) {
            from(withBatches(withSpool(reader))).transformDataType("rfid:kafka").to(topic);
        }

        if (setting("brokers").isEmpty()) {
            from(topic + "&autoOffsetReset=earliest")
                    .convertBodyTo(RfidEvent.class)
                    .log("From Kafka: ${body}");
        }
    }

    /**
     * Adds the option {@code spoolDirectory} to a URI that lacks it. The directory's name comes from the part of the
     * URI before the options, so the reader keeps its spool when you change an option.
     */
    private static String withSpool(String uri) {
        if (uri.contains("spoolDirectory=")) {
            return uri;
        }
        String name = uri.split("\\?", 2)[0].replaceAll("\\W+", "-");
        return uri + (uri.contains("?") ? "&" : "?") + "spoolDirectory={{spool}}/" + name;
    }

    private static String withBatches(String uriWithOptions) {
        return uriWithOptions.contains("batchSize=") ? uriWithOptions : uriWithOptions + "&batchSize={{batchSize}}";
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}").strip();
    }
}

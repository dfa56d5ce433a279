package io.github.camelrfid.examples.kafka;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.examples.support.LocalKafka;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.main.Main;

/** Sends each reader's events through a spool of its own to one topic, keyed by tag id. */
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

        // The spool tries a failed event again, so a line for each failure is enough.
        errorHandler(defaultErrorHandler().logStackTrace(false).logExhaustedMessageHistory(false));

        for (String reader : setting("readers").split("\\s+", -1)) {
            from(spooled(reader))
                    // A round or a link event is about no one tag, so its reader is its key.
                    .setHeader(KafkaConstants.KEY, header(RfidConstants.READER))
                    .filter(header(RfidConstants.TAG_ID).isNotNull())
                    .setHeader(KafkaConstants.KEY, header(RfidConstants.TAG_ID))
                    .end()
                    .to(topic);
        }

        if (setting("brokers").isEmpty()) {
            from(topic + "&autoOffsetReset=earliest")
                    .convertBodyTo(RfidEvent.class)
                    .log("From Kafka: ${body}");
        }
    }

    /** The spool is named after the reader's address, so that a new start finds it whatever the other options are. */
    private static String spooled(String uri) {
        if (uri.contains("spoolDirectory=")) {
            return uri;
        }
        String name = uri.split("\\?", 2)[0].replaceAll("\\W+", "-");
        return uri + (uri.contains("?") ? "&" : "?") + "spoolDirectory={{spool}}/" + name;
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}").strip();
    }
}

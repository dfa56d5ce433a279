package io.github.camelrfid.examples.commands;

import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Simulator;
import java.nio.file.Path;
import java.util.List;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.component.kafka.consumer.KafkaManualCommit;
import org.apache.camel.main.Main;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Executes requests from a Kafka topic on one reader, and answers each on the results topic or the dead letter topic.
 */
public final class KafkaCommandGateway extends RouteBuilder {
    private static final String COMMIT = "commit";

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new KafkaCommandGateway());
        return main;
    }

    @Override
    public void configure() throws Exception {
        String brokers = "?brokers=" + LocalKafka.brokersOrLocal(getContext());
        String reader = setting("reader").isEmpty() ? "rfid:mm:sim" : setting("reader");
        RequestDeduplicationStore ledger = new RequestDeduplicationStore(Path.of(setting("ledger")));
        ProducerTemplate toReader = getContext().createProducerTemplate();
        toReader.setDefaultEndpointUri("direct:reader");
        getContext().addService(ledger);
        getContext().addService(toReader);

        from("direct:reader")
                .errorHandler(noErrorHandler())
                .to(reader + (reader.contains("?") ? "&" : "?") + "allowedOperations={{allowedOperations}}");

        // The offset is committed only after the answer has been sent. After any failure, Kafka delivers the request
        // again.
        from("kafka:{{requests}}" + brokers
                        + "&groupId={{requests}}&groupInstanceId=gateway&autoOffsetReset=earliest&maxPollRecords=1"
                        + "&autoCommitEnable=false&allowManualCommit=true&breakOnFirstError=true&isolationLevel=read_committed"
                        + "&valueDeserializer=" + ByteArrayDeserializer.class.getName())
                .routeId("requests")
                .setProperty(COMMIT, header(KafkaConstants.MANUAL_COMMIT))
                .process(new IdempotentCommandProcessor(ledger, toReader))
                .choice()
                .when(exchangeProperty(IdempotentCommandProcessor.IS_DEAD_LETTER))
                .to("kafka:{{deadLetters}}" + brokers)
                .log("Dead letter: ${body}")
                .otherwise()
                .to("kafka:{{results}}" + brokers)
                .log("Result: ${body}")
                .end()
                .process(exchange ->
                        exchange.getProperty(COMMIT, KafkaManualCommit.class).commit());

        // Send sample requests only when both reader and broker are local. On a real broker, a real gateway might
        // execute them.
        if (setting("reader").isEmpty() && setting("brokers").isEmpty()) {
            from("timer:samples?repeatCount=1")
                    .setBody(constant(samples()))
                    .to("kafka:{{requests}}" + brokers + "&key=demo");
        }
    }

    /**
     * Returns five sample requests: a write, the same write again, a {@code kill}, a {@code kill} with a misspelt
     * argument, and an operation that is not allowed.
     */
    private static List<String> samples() {
        Simulator.mm("default").add(Gen2Tag.of("3034257BF7194E4000001A99").killPassword("0BADCAFE"));
        return """
                {"requestId":"RUN-1","operation":"write","tagId":"3034257BF7194E4000001A85","bank":"user","offset":0,"data":"CAFE"}
                {"requestId":"RUN-1","operation":"write","tagId":"3034257BF7194E4000001A85","bank":"user","offset":0,"data":"CAFE"}
                {"requestId":"RUN-2","operation":"kill","tagId":"3034257BF7194E4000001A99","killPassword":"0BADCAFE"}
                {"requestId":"RUN-3","operation":"kill","tagId":"3034257BF7194E4000001A86","killPasword":"0BADCAFE"}
                {"requestId":"RUN-4","operation":"resetConfig"}
                """.replace("RUN", Long.toString(System.currentTimeMillis(), 36))
                .lines()
                .toList();
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}").strip();
    }
}

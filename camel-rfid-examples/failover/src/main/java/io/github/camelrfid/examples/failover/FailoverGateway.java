package io.github.camelrfid.examples.failover;

import io.github.camelrfid.component.RfidConstants;
import java.util.concurrent.TimeUnit;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.main.Main;

/**
 * Sends one reader's reads, and the presence events of a shelf reader, to Kafka. Several gateways can run for the same
 * readers; only the gateway that holds the cluster lock connects to them.
 */
public final class FailoverGateway extends RouteBuilder {
    private static final String LOCK = "reader";

    public static void main(String[] args) throws Exception {
        Main main = new Main();
        main.configure().addRoutesBuilder(new FailoverGateway());
        main.run(args);
    }

    @Override
    public void configure() throws Exception {
        FileLockClusterService cluster = new FileLockClusterService();
        cluster.setRoot(getContext().resolvePropertyPlaceholders("{{lockDirectory}}"));
        cluster.setAcquireLockInterval(500, TimeUnit.MILLISECONDS);
        cluster.setHeartbeatTimeoutMultiplier(10);
        getContext().addService(cluster);
        // Keep the cluster lock until this gateway has disconnected from the reader, so that the next gateway cannot
        // connect too early. Camel counts the users of a cluster view, and releases the lock when the count reaches
        // zero. A master: consumer that is stopping leaves the view before it disconnects. getView adds one more user,
        // which keeps the count above zero.
        cluster.getView(LOCK);

        from("master:" + LOCK + ":{{reader}}")
                .routeId("reads")
                .setHeader(KafkaConstants.KEY, header(RfidConstants.TAG_ID))
                .to("kafka:{{topic}}?brokers={{brokers}}&enableIdempotence=true&requestRequiredAcks=all")
                .log("Sent ${header.CamelRfidTagId}");

        // The list of present tags is stored in a directory that all gateways share. A gateway that takes over
        // therefore reports only the tags that have arrived or departed in the meantime.
        String shelf = getContext().resolvePropertyPlaceholders("{{shelf}}");
        if (!shelf.isBlank()) {
            from("master:" + LOCK + ":" + shelf + (shelf.contains("?") ? "&" : "?")
                            + "emit=presence&presenceDirectory={{lockDirectory}}/presence")
                    .routeId("stock")
                    .setHeader(KafkaConstants.KEY, header(RfidConstants.TAG_ID))
                    .to("kafka:{{stockTopic}}?brokers={{brokers}}&enableIdempotence=true&requestRequiredAcks=all")
                    .log("${header.CamelRfidTagId} has ${header.CamelRfidType}");
        }
    }
}

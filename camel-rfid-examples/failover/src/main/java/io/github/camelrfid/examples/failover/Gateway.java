package io.github.camelrfid.examples.failover;

import io.github.camelrfid.component.RfidConstants;
import java.util.concurrent.TimeUnit;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.main.Main;

/** One of several gateways for a reader. Only the one that holds the lock connects to it. */
public final class Gateway extends RouteBuilder {
    private static final String LOCK = "reader";

    public static void main(String[] args) throws Exception {
        Main main = new Main();
        main.configure().addRoutesBuilder(new Gateway());
        main.run(args);
    }

    @Override
    public void configure() throws Exception {
        FileLockClusterService cluster = new FileLockClusterService();
        cluster.setRoot(getContext().resolvePropertyPlaceholders("{{lockDirectory}}"));
        cluster.setAcquireLockInterval(500, TimeUnit.MILLISECONDS);
        cluster.setHeartbeatTimeoutMultiplier(10);
        getContext().addService(cluster);
        // A stopping master: consumer gives up its hold on the lock first, and closes the link after. This second hold
        // lasts until all routes have stopped, so that the next gateway never finds the reader taken.
        cluster.getView(LOCK);

        from("master:" + LOCK + ":{{reader}}")
                .routeId("reads")
                .setHeader(KafkaConstants.KEY, header(RfidConstants.TAG_ID))
                .to("kafka:{{topic}}?brokers={{brokers}}&enableIdempotence=true&requestRequiredAcks=all")
                .log("Sent ${header.CamelRfidTagId}");
    }
}

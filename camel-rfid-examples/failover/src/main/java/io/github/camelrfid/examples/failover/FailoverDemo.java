package io.github.camelrfid.examples.failover;

import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the failover example. If the property {@code reader} is set, it runs a single {@link FailoverGateway}.
 * Otherwise it runs two gateways against two simulated readers and kills the active gateway three times.
 */
public final class FailoverDemo {
    private static final Logger LOG = LoggerFactory.getLogger(FailoverDemo.class);
    private static final int HANDOVERS = 3;
    private static final int TAGS_PER_BATCH = 10;

    private final SohReader reader = new SohReader().readContinuously(true);
    private int tags;

    private FailoverDemo() {}

    public static void main(String[] args) throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.getPropertiesComponent().setLocation("classpath:application.properties");
            context.start();
            Runtime.getRuntime().addShutdownHook(new Thread(context::stop));
            String brokers = LocalKafka.brokersOrLocal(context);
            if (context.resolvePropertyPlaceholders("{{reader}}").isBlank()) {
                new FailoverDemo()
                        .runDemo(
                                brokers,
                                context.resolvePropertyPlaceholders("{{lockDirectory}}"),
                                context.resolvePropertyPlaceholders("{{topic}}"));
            } else {
                System.setProperty("brokers", brokers);
                FailoverGateway.main(args);
            }
        }
    }

    private void runDemo(String brokers, String lockDirectory, String topic) throws IOException, InterruptedException {
        List<ChildJvm> gateways = new ArrayList<>();
        TcpServer server = reader.serveTcp();
        TcpServer shelf =
                new MmReader().add(Gen2Tag.of("3034257BF7194E4000001A85")).serveTcp();
        try {
            Map<String, String> properties = Map.of(
                    "reader",
                    server.uri() + "?source=database",
                    "shelf",
                    shelf.uri() + "?readerName=shelf",
                    "brokers",
                    brokers,
                    "lockDirectory",
                    lockDirectory,
                    "topic",
                    topic);
            gateways.add(new ChildJvm("gateway-0", FailoverGateway.class, properties));
            storeTagsAndAwaitDelivery();
            for (int handover = 1; handover <= HANDOVERS; handover++) {
                gateways.add(new ChildJvm("gateway-" + handover, FailoverGateway.class, properties));
                storeTagsAndAwaitDelivery();
                LOG.info("Killing gateway-{}. Links to the reader: {}", handover - 1, reader.openLinks());
                gateways.get(handover - 1).kill();
                storeTagsAndAwaitDelivery();
            }
            LOG.info("{} tags passed the reader, and all have been sent", tags);
        } finally {
            gateways.forEach(ChildJvm::kill);
            server.close();
            shelf.close();
        }
    }

    /**
     * Adds reads of new tags to the simulated reader's memory, and waits until a gateway has fetched and deleted them
     * all.
     */
    private void storeTagsAndAwaitDelivery() throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        for (int passed = 0; passed < TAGS_PER_BATCH || !reader.database().isEmpty(); passed++) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(
                        "No gateway emptied the reader's database within two minutes. See the gateways' output above");
            }
            if (passed < TAGS_PER_BATCH) {
                reader.store(Gen2Tag.of("%024d".formatted(++tags)));
            }
            TimeUnit.MILLISECONDS.sleep(300);
        }
    }
}

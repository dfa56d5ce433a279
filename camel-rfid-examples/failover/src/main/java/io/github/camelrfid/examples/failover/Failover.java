package io.github.camelrfid.examples.failover;

import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.simulator.Gen2Tag;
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

/** With the property {@code reader}, runs one gateway. Without, shows two, and kills the active one again and again. */
public final class Failover {
    private static final Logger LOG = LoggerFactory.getLogger(Failover.class);
    private static final int HANDOVERS = 3;
    private static final int TAGS_A_TURN = 10;

    private final SohReader reader = new SohReader().readContinuously(true);
    private int tags;

    private Failover() {}

    public static void main(String[] args) throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.getPropertiesComponent().setLocation("classpath:application.properties");
            context.start();
            Runtime.getRuntime().addShutdownHook(new Thread(context::stop));
            String brokers = LocalKafka.brokersOrLocal(context);
            if (context.resolvePropertyPlaceholders("{{reader}}").isBlank()) {
                new Failover()
                        .show(
                                brokers,
                                context.resolvePropertyPlaceholders("{{lockDirectory}}"),
                                context.resolvePropertyPlaceholders("{{topic}}"));
            } else {
                System.setProperty("brokers", brokers);
                Gateway.main(args);
            }
        }
    }

    private void show(String brokers, String lockDirectory, String topic) throws IOException, InterruptedException {
        List<ChildJvm> gateways = new ArrayList<>();
        TcpServer server = reader.serveTcp();
        try {
            Map<String, String> properties = Map.of(
                    "reader",
                    server.uri() + "?source=database",
                    "brokers",
                    brokers,
                    "lockDirectory",
                    lockDirectory,
                    "topic",
                    topic);
            gateways.add(new ChildJvm("gateway-0", Gateway.class, properties));
            passTags();
            for (int turn = 1; turn <= HANDOVERS; turn++) {
                gateways.add(new ChildJvm("gateway-" + turn, Gateway.class, properties));
                passTags();
                LOG.info("Killing gateway-{}. Links to the reader: {}", turn - 1, reader.openLinks());
                gateways.get(turn - 1).kill();
                passTags();
            }
            LOG.info("{} tags passed the reader, and all have been sent", tags);
        } finally {
            gateways.forEach(ChildJvm::kill);
            server.close();
        }
    }

    /** Returns when some gateway has taken them all out of the reader's database. */
    private void passTags() throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        for (int passed = 0; passed < TAGS_A_TURN || !reader.database().isEmpty(); passed++) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(
                        "No gateway has emptied the reader for two minutes. See their output above");
            }
            if (passed < TAGS_A_TURN) {
                reader.store(Gen2Tag.of("%024d".formatted(++tags)));
            }
            TimeUnit.MILLISECONDS.sleep(300);
        }
    }
}

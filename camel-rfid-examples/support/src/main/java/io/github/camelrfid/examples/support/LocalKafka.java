package io.github.camelrfid.examples.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.camel.CamelContext;
import org.apache.camel.support.service.ServiceSupport;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An embedded Kafka broker on the loopback interface. It keeps its ports and records across a restart, until it is
 * closed.
 */
public final class LocalKafka extends ServiceSupport {
    /** The number of partitions of an automatically created topic. */
    public static final int PARTITIONS = 4;

    private static final Logger LOG = LoggerFactory.getLogger(LocalKafka.class);

    private final Path directory = Files.createTempDirectory("local-kafka");
    private final Map<String, String> settings = new HashMap<>();
    private final int port;
    private final int relayedPort;
    private @Nullable KafkaRaftServer server;

    private LocalKafka(@Nullable Integer relayPort) throws IOException {
        int controllerPort;
        try (ServerSocket first = anyPort();
                ServerSocket second = anyPort();
                ServerSocket third = anyPort()) {
            port = first.getLocalPort();
            relayedPort = second.getLocalPort();
            controllerPort = third.getLocalPort();
        }
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("log.dirs", directory.toString());
        settings.put("controller.quorum.voters", "1@" + address(controllerPort));
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,RELAYED:PLAINTEXT");
        String listeners = "PLAINTEXT://" + address(port) + ",CONTROLLER://" + address(controllerPort);
        settings.put("listeners", relayPort == null ? listeners : listeners + ",RELAYED://" + address(relayedPort));
        settings.put(
                "advertised.listeners", relayPort == null ? listeners : listeners + ",RELAYED://" + address(relayPort));
        settings.put("num.partitions", String.valueOf(PARTITIONS));
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("transaction.state.log.num.partitions", "1");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // Startup and shutdown each wait for one or two heartbeats, so a short interval speeds them up.
        settings.put("broker.heartbeat.interval.ms", "200");
        settings.put("log.cleaner.dedupe.buffer.size", "2097152");
    }

    /** Starts a new broker. */
    public static LocalKafka started() throws Exception {
        return new LocalKafka(null).formatAndStart();
    }

    /**
     * Starts a new broker with an additional listener for clients behind a TCP proxy. The proxy must listen on
     * {@code relayPort} and forward to {@link #relayedPort()}.
     */
    public static LocalKafka startedWithRelay(int relayPort) throws Exception {
        return new LocalKafka(relayPort).formatAndStart();
    }

    /**
     * Returns the Kafka address in the property {@code brokers}. If that property is empty, this method starts an
     * embedded broker and returns its address. The embedded broker stops with the Camel context.
     */
    public static String brokersOrLocal(CamelContext context) throws Exception {
        String given = context.resolvePropertyPlaceholders("{{brokers}}");
        if (!given.isBlank()) {
            return given;
        }
        LocalKafka local = started();
        context.addService(local);
        LOG.info("Started a Kafka broker on {}", local.brokers());
        return local.brokers();
    }

    /** Returns the value for a client's {@code bootstrap.servers}. */
    public String brokers() {
        return address(port);
    }

    public int relayedPort() {
        return relayedPort;
    }

    private LocalKafka formatAndStart() throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .setDirectories(List.of(directory.toString()))
                .setMetadataLogDirectory(directory.toString())
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .run();
        start();
        return this;
    }

    @Override
    protected void doStart() {
        server = new KafkaRaftServer(new KafkaConfig(settings), Time.SYSTEM);
        server.startup();
    }

    @Override
    protected void doStop() {
        if (server != null) {
            server.shutdown();
            server.awaitShutdown();
            server = null;
        }
    }

    @Override
    protected void doShutdown() throws IOException {
        Utils.delete(directory.toFile());
    }

    @Override
    public void close() {
        shutdown();
    }

    private static ServerSocket anyPort() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    private static String address(int port) {
        return "127.0.0.1:" + port;
    }
}

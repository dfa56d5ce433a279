package io.github.camelrfid.gateway.testing;

import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.http.GatewayStatus.OutputStatus;
import io.github.camelrfid.gateway.site.SiteConfiguration;
import io.github.camelrfid.gateway.site.SiteFile;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Runs gateways in a temporary directory, and closes them and the test's servers after each test. */
public final class SiteFixture implements BeforeEachCallback, AfterEachCallback {
    public static final Instant TIME = Instant.parse("2026-03-01T23:59:59.250Z");

    /** A name that would do harm if it were interpreted in a topic, SQL, a URI or a Simple expression. */
    public static final String ODD_NAME = "#a/b+c%41 ${exchangeId} {{x}} ');--?x=1&ü";

    public final Map<String, String> environment = new HashMap<>();
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private Path directory;
    private Gateway gateway;

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        Path parent = Files.createTempDirectory("rfid-site-");
        closeAfterTest(() -> FileUtil.removeDir(parent.toFile()));
        closeAfterTest(Simulator::reset);
        directory = Files.createDirectory(parent.resolve("a #1 %41+${b} & c"));
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }

    public <T extends AutoCloseable> T closeAfterTest(T resource) {
        resources.push(resource);
        return resource;
    }

    /**
     * Returns a path in the directory of the gateway's configuration file. That directory's name has characters that
     * are special in a URI.
     */
    public Path path(String name) {
        return directory.resolve(name);
    }

    /** Returns a new directory with a plain name, for a server's files. */
    public Path plainDirectory(String name) throws IOException {
        return Files.createDirectories(directory.resolveSibling(name));
    }

    /** Writes a site file (a gateway's YAML configuration) and parses it. The system chooses the HTTP port. */
    public SiteConfiguration read(String yaml) throws IOException {
        return SiteFile.read(Files.writeString(path("site.yaml"), yaml + "\nhttp: {port: 0}\n"), environment);
    }

    public Gateway start(String yaml) throws Exception {
        gateway = closeAfterTest(Gateway.start(read(yaml)));
        return gateway;
    }

    /**
     * Starts a gateway with one reader that sees no tags, and one output named {@code out}. {@code entry} is a format
     * string for the output's YAML configuration.
     */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
    public Gateway startOutput(String entry, Object... values) throws Exception {
        Simulator.mm("idle").clear();
        return start("readers: {idle: 'rfid:mm:sim:idle'}\noutputs:\n  out: " + entry.formatted(values));
    }

    /** Adds events to the queue of undelivered events of the output {@code out}, as a reader's route does. */
    public void send(List<? extends RfidEvent> events) throws IOException {
        try (ProducerTemplate template = gateway.camelContext().createProducerTemplate()) {
            template.sendBody(gateway.camelContext().getRoute("output-out").getEndpoint(), events);
        }
    }

    /** Passes events to the output {@code out}, and waits until the output has no undelivered events. */
    public void deliver(List<? extends RfidEvent> events) throws IOException {
        send(events);
        awaitStatus(status -> status.backlog() == 0);
    }

    /** Waits until the status of the site's first output meets the condition, and returns it. */
    public OutputStatus awaitStatus(Predicate<OutputStatus> condition) {
        return awaitValue(() -> gateway.outputs().get(0), condition);
    }

    public static <T> T awaitValue(Callable<T> value, Predicate<? super T> condition) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .until(value, condition);
    }

    public static void awaitUntil(Callable<Boolean> condition) {
        awaitValue(condition, met -> met);
    }

    /** Returns the EPC of (01)80614141123458 with this serial number. */
    public static String epc(int serial) {
        return "3034257BF7194E40%08X".formatted(serial);
    }

    public static TagEvent read(int serial) {
        return TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(epc(serial))), "dock-1", TIME);
    }

    public static List<TagEvent> arrivals(int count) {
        return IntStream.range(0, count)
                .mapToObj(serial -> read(serial).arrived("dock"))
                .toList();
    }

    /** Returns a port that the system has just offered as free. */
    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Returns the rows of a query, each with its values joined by a vertical bar. */
    public static List<String> query(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            List<String> rows = new ArrayList<>();
            if (statement.execute(sql)) {
                for (ResultSet row = statement.getResultSet(); row.next(); ) {
                    StringJoiner values = new StringJoiner("|");
                    for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                        values.add(row.getString(column));
                    }
                    rows.add(values.toString());
                }
            }
            return rows;
        }
    }
}

package io.github.camelrfid.compatibility.api;

import static org.awaitility.Awaitility.await;

import io.github.camelrfid.simulator.Dialer;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.simulator.TcpServer;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.console.DevConsole;
import org.apache.camel.console.DevConsoleRegistry;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.impl.DefaultCamelContext;

/**
 * Lists the names that the component exposes in health checks, JMX, Micrometer and the developer console, as lines for
 * {@code docs/api.txt}. Some names exist only at run time, so this class starts routes to find them.
 */
final class PublicMonitoringNameLister {
    private PublicMonitoringNameLister() {}

    static void collect(Consumer<String> facts, Path spool) throws Exception {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        SohReader off = new SohReader();
        int port = freePort();
        try (TcpServer server = off.serveTcp();
                CamelContext camel = new DefaultCamelContext()) {
            off.powerOff();
            camel.getRegistry().bind("meters", meters);
            camel.start();
            HealthCheckRegistry health = HealthCheckRegistry.get(camel);
            health.register(health.resolveById("consumers"));
            HealthCheckHelper.getHealthCheckRepository(camel, "producers").setEnabled(true);
            String reader = server.uri() + "?readerName=READER";
            RouteBuilder.addRoutes(camel, routes -> {
                routes.from(reader + "&source=database&spoolDirectory=" + spool.resolve("reader"))
                        .routeId("ROUTE")
                        .to(reader + "&operation=info");
                routes.from("rfid-spool:" + spool.resolve("backlog"))
                        .routeId("SPOOL_ROUTE")
                        .stop();
                routes.from("rfid:mm:listen:127.0.0.1:" + port + "?readerNames=127.0.0.1:READER")
                        .routeId("LISTENING_ROUTE")
                        .stop();
            });
            // Let a reader connect and disconnect, because some health details exist only after that.
            try (Dialer dialer = new MmReader().dial(port)) {
                awaitDetail(camel, "rfid.readers.READER.state", "up");
            }
            awaitDetail(camel, "rfid.readers.READER.state", "down");
            awaitDetail(camel, "rfid.state", "down");

            checks(camel).forEach(check -> details(check, facts));
            beans(camel, facts);
            meters.getMeters().forEach(meter -> meter(meter.getId(), facts));
            NestedFieldPathLister.collect(
                    "console rfid has ",
                    DevConsoleRegistry.get(camel).resolveById("rfid").call(DevConsole.MediaType.JSON),
                    facts);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static Stream<HealthCheck.Result> checks(CamelContext camel) {
        return HealthCheckHelper.invokeReadiness(camel, "full").stream()
                .filter(check -> check.getCheck().getId().matches("(consumer|producer):.*"));
    }

    private static void awaitDetail(CamelContext camel, String name, String value) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> checks(camel)
                        .anyMatch(check -> value.equals(check.getDetails().get(name))));
    }

    private static void details(HealthCheck.Result check, Consumer<String> facts) {
        check.getDetails().keySet().stream()
                .filter(name -> name.startsWith("rfid."))
                .forEach(name -> facts.accept("health " + check.getCheck().getId() + " has " + name));
    }

    private static void beans(CamelContext camel, Consumer<String> facts) throws JMException {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName ours = new ObjectName("org.apache.camel:context=" + camel.getManagementName() + ",type=rfid*,*");
        for (ObjectName name : server.queryNames(ours, null)) {
            String subject = "jmx " + name.getKeyProperty("type");
            facts.accept(subject + " is named by "
                    + new TreeSet<>(name.getKeyPropertyList().keySet()));
            for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
                facts.accept(subject + " has " + attribute.getName() + ": " + attribute.getType());
            }
        }
    }

    private static void meter(Meter.Id meter, Consumer<String> facts) {
        facts.accept("meter " + meter.getName() + " is a "
                + meter.getType().name().toLowerCase(Locale.ROOT) + " with the tags "
                + meter.getTags().stream().map(Tag::getKey).toList());
    }
}

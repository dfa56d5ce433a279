package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Dialer;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.ControllableSink.Action;
import io.github.camelrfid.testing.EventCollector;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.camel.console.DevConsole;
import org.apache.camel.console.DevConsoleRegistry;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.util.json.Jsoner;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the health checks, the JMX and Micrometer metrics, and the developer console. */
@Tag("slow")
class MonitoringTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final MBeanServer jmx = ManagementFactory.getPlatformMBeanServer();
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private HealthCheckRegistry health;

    @BeforeEach
    void enableMonitoring() {
        health = HealthCheckRegistry.get(fixture.context());
        health.register(health.resolveById("consumers"));
        HealthCheckHelper.getHealthCheckRepository(fixture.context(), "producers")
                .setEnabled(true);
        fixture.context().getRegistry().bind("meters", meters);
    }

    private List<HealthCheck.Result> checks() {
        return HealthCheckHelper.invokeReadiness(fixture.context(), "full").stream()
                .filter(result -> result.getCheck().getId().matches("(consumer|producer):.*"))
                .toList();
    }

    private HealthCheck.Result awaitCheck(String id, HealthCheck.State state, String detail, String words) {
        return CamelRfidExtension.await()
                .until(
                        () -> checks().stream()
                                .filter(result -> result.getCheck().getId().equals(id))
                                .findFirst()
                                .orElseThrow(),
                        result -> result.getState() == state
                                && String.valueOf(result.getDetails().get("rfid." + detail))
                                        .contains(words));
    }

    private HealthCheck.Result awaitCheck(EventCollector route, HealthCheck.State state, String detail, String words) {
        return awaitCheck("consumer:" + route.routeId(), state, detail, words);
    }

    private Set<ObjectName> beans(String type) throws JMException {
        return jmx.queryNames(
                new ObjectName(
                        "org.apache.camel:context=" + fixture.context().getManagementName() + ",type=" + type + ",*"),
                null);
    }

    private Object attribute(String type, String name) throws JMException {
        assertThat(beans(type)).hasSize(1);
        return jmx.getAttribute(beans(type).iterator().next(), name);
    }

    @ParameterizedTest
    @CsvSource({"soh,inventory", "soh,database", "mm,push", "rrhf,push", "llrp,inventory", "llrp,push"})
    void aConsumerIsAlwaysLiveAndIsReadyOnlyWhileItsReaderAnswers(String protocol, String source) {
        SimulatedReader reader = Simulator.reader(protocol, "health").readContinuously(true);
        String uri = fixture.serveTcp(reader) + "?readerName=dock&source=" + source;
        reader.powerOff();
        EventCollector route = fixture.consume(uri);

        HealthCheck.Result offline = awaitCheck(route, HealthCheck.State.DOWN, "state", "down");
        assertThat(offline.getMessage().orElseThrow()).contains("dock", "unavailable");
        assertThat(offline.getDetails()).containsEntry("rfid.reader", "dock").containsKey("rfid.lastError");
        assertThat(HealthCheckHelper.invokeLiveness(fixture.context()))
                .noneMatch(result -> result.getState() == HealthCheck.State.DOWN);

        reader.powerOn();
        HealthCheck.Result online = awaitCheck(route, HealthCheck.State.UP, "state", "up");
        assertThat(Instant.parse((String) online.getDetails().get("rfid.since")))
                .isAfter(Instant.parse((String) offline.getDetails().get("rfid.since")));

        reader.powerOff();
        awaitCheck(route, HealthCheck.State.DOWN, "state", "down");
    }

    @Test
    void aReaderInTheWrongModeIsNotReadyUntilTheModeIsFixed() {
        SohReader reader = new SohReader();
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + "?source=database");
        awaitCheck(route, HealthCheck.State.DOWN, "problem", "continuousMode");
        reader.readContinuously(true);
        awaitCheck(route, HealthCheck.State.UP, "databaseBacklog", "0");
    }

    @Test
    void aReaderThatRefusesItsConfigIsNotReady() throws IOException {
        MmReader reader = new MmReader();
        reader.inject(Fault.forgetWrite().always());
        Path config = Files.writeString(folder.resolve("config.json"), "{\"powerDbm\":11}");
        EventCollector route = fixture.consume(fixture.serveTcp(reader) + "?config=file:" + config);
        awaitCheck(route, HealthCheck.State.DOWN, "problem", "Could not apply the option config");
    }

    @Test
    void aFullSpoolIsNotReady() throws JMException {
        SohReader reader = new SohReader()
                .readContinuously(true)
                .databaseCapacity(30_000)
                .store(CamelRfidExtension.tags(0, 20_000));
        ControllableSink sink = new ControllableSink(Action.HOLD);
        EventCollector route = fixture.consume(
                fixture.serveTcp(reader) + "?source=database&spoolMaxMegabytes=1&spoolDirectory=" + folder,
                sink::appendTo);
        awaitCheck(route, HealthCheck.State.DOWN, "problem", "is full");
        reader.store(CamelRfidExtension.tags(20_000, 20_500));
        awaitUntil(
                () -> (long) attribute("rfidConsumers", "SpoolDepth") + (long) attribute("rfidFeeds", "DatabaseBacklog")
                        == 20_500);
        assertThat(attribute("rfidConsumers", "Holding")).isEqualTo(1L);
        assertThat(meters.get("camel.rfid.spool.bytes").gauge().value()).isGreaterThanOrEqualTo(1 << 20);
        sink.completeAll();
        awaitUntil(() -> sink.completed().size() == 20_500);
        awaitCheck(route, HealthCheck.State.UP, "spoolDepth", "0");
    }

    @Test
    void aListeningPortIsReadyWithoutReadersAndReportsEachReadersState() {
        int port = CamelRfidExtension.freePort();
        String uri = "rfid:mm:listen:127.0.0.1:" + port + "?readerNames=127.0.0.1:dock";
        EventCollector all = fixture.consume(uri);
        EventCollector one = fixture.consume(uri + "&readerName=dock");
        awaitCheck(all, HealthCheck.State.UP, "readersReady", "0");
        awaitCheck(one, HealthCheck.State.DOWN, "problem", "has not connected yet");
        try (Dialer dialer = new MmReader().dial(port)) {
            awaitCheck(all, HealthCheck.State.UP, "readers.dock.state", "up");
            awaitCheck(one, HealthCheck.State.UP, "state", "up");
        }
        awaitCheck(all, HealthCheck.State.UP, "readersNotReady", "1");
        awaitCheck(one, HealthCheck.State.DOWN, "state", "down");
    }

    @Test
    void eachProducerHasACheckWhileItRuns() throws Exception {
        MmReader reader = new MmReader();
        String uri = fixture.serveTcp(reader) + "?readerName=desk&operation=";
        EventCollector route =
                fixture.consume("direct:in", steps -> steps.to(uri + "info").to(uri + "inventory"));
        awaitCheck("producer:rfid-desk", HealthCheck.State.UP, "state", "up");
        assertThat(beans("rfidReaders")).hasSize(1);
        reader.powerOff();
        awaitCheck("producer:rfid-desk-2", HealthCheck.State.DOWN, "state", "down");
        fixture.context().getRouteController().stopRoute(route.routeId());
        fixture.context().removeRoute(route.routeId());
        assertThat(checks()).isEmpty();
    }

    @Test
    void theComponentCanTurnItsChecksOff() {
        RfidComponent component = fixture.context().getComponent("rfid", RfidComponent.class);
        component.setHealthCheckConsumerEnabled(false);
        component.setHealthCheckProducerEnabled(false);
        fixture.consume(
                fixture.serveTcp(new MmReader()) + "?source=push", route -> route.to("rfid:mm:sim?operation=info"));
        assertThat(checks())
                .singleElement()
                .extracting(HealthCheck.Result::getState)
                .isEqualTo(HealthCheck.State.UNKNOWN);
    }

    @Test
    void jmxAndMicrometerReportTheSameCountsAndUnregisterAStoppedRoute() throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        reader.inject(Fault.drop());
        EventCollector route =
                fixture.consume(fixture.serveTcp(reader) + "?source=push&readerName=dock&timeout=1s&ids=" + SGTIN);
        awaitUntil(() -> (long) attribute("rfidReaders", "Commands") > 0);
        reader.send(new byte[] {1, 2, 3});
        reader.push(Gen2Tag.of(OTHER_EPC), Gen2Tag.of(OTHER_EPC), Gen2Tag.of(SGTIN));
        route.awaitFirst(SGTIN);
        reader.disconnect();
        awaitUntil(() -> (long) attribute("rfidReaders", "Reconnects") > 0);

        assertThat(attribute("rfidFeeds", "Reads")).isEqualTo(3L);
        assertThat(attribute("rfidFeeds", "Filtered")).isEqualTo(2L);
        assertThat(attribute("rfidReaders", "BadFrames")).isEqualTo(1L);
        assertThat(attribute("rfidReaders", "State")).isEqualTo("up");
        assertThat((long) attribute("rfidReaders", "Timeouts")).isPositive();
        assertThat((double) attribute("rfidReaders", "CommandsMeanMillis")).isPositive();
        assertThat(attribute("rfidConsumers", "Dropped")).isEqualTo(0L);
        assertThat(jmx.getMBeanInfo(beans("rfidReaders").iterator().next()).getAttributes())
                .hasSize(11);
        System.gc();
        assertThat(meters.get("camel.rfid.reads")
                        .tags("reader", "dock", "routeId", route.routeId())
                        .functionCounter()
                        .count())
                .isEqualTo(3);
        assertThat(meters.get("camel.rfid.bad.frames").functionCounter().count())
                .isEqualTo(1);
        assertThat(meters.get("camel.rfid.up").gauge().value()).isEqualTo(1);
        assertThat(meters.get("camel.rfid.commands").functionTimer().mean(TimeUnit.MILLISECONDS))
                .isPositive();

        fixture.context().getRouteController().stopRoute(route.routeId());
        assertThat(beans("rfid*")).isEmpty();
        assertThat(meters.getMeters()).isEmpty();
        fixture.context().getRouteController().startRoute(route.routeId());
        assertThat(attribute("rfidFeeds", "Reads")).isEqualTo(0L);
    }

    @Test
    void theConsoleShowsEachReaderAndEscapesControlCharactersInItsName() throws JMException {
        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setReaderName("a,b=\"*\u001B[2J");
        EventCollector route = fixture.consume("rfid:soh:sim");
        route.awaitFirst(SGTIN);
        DevConsole console = DevConsoleRegistry.get(fixture.context()).resolveById("rfid");

        assertThat((String) console.call(DevConsole.MediaType.TEXT))
                .contains(
                        "consumer:" + route.routeId(),
                        "ready: true",
                        "reader: a,b=\"*\\u001B[2J",
                        "queueDepth: ",
                        "reads: ")
                .doesNotContain("\u001B");
        assertThat(Json.readObject(Jsoner.serialize(console.call(DevConsole.MediaType.JSON)))
                        .toString())
                .contains("routeId=" + route.routeId(), "state=up", "producers=[]");
        assertThat(attribute("rfidReaders", "Up")).isEqualTo(1L);
    }
}

package io.github.camelrfid.gateway.output;

import static io.github.camelrfid.gateway.testing.SiteFixture.arrivals;
import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static io.github.camelrfid.gateway.testing.SiteFixture.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.testing.ExternalPrograms;
import io.github.camelrfid.gateway.testing.GatewayJvm;
import io.github.camelrfid.gateway.testing.ServerProcess;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.gateway.testing.TestCertificate;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.UserProperty;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the MQTT output with Mosquitto. */
@Tag("slow")
class MqttOutputTest {
    private static final String ONLINE = "{\"status\":\"online\"}";
    private static final String OFFLINE = "{\"status\":\"offline\"}";

    private record Received(String topic, MqttMessage message) {
        String text() {
            return new String(message.getPayload(), UTF_8);
        }
    }

    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    private Path mosquitto;
    private Path directory;
    private int port;

    @BeforeEach
    void findBroker() throws IOException {
        mosquitto = ExternalPrograms.require("mosquitto");
        directory = site.plainDirectory("mosquitto");
        port = SiteFixture.freePort();
    }

    private ServerProcess startBroker(String furtherSettings) throws IOException {
        Files.writeString(directory.resolve("broker.conf"), """
                per_listener_settings true
                user %s
                max_queued_messages 10000
                set_tcp_nodelay true
                listener %d 127.0.0.1
                allow_anonymous true
                %s
                """.formatted(
                        System.getProperty("user.name"), port, furtherSettings));
        return site.closeAfterTest(new ServerProcess(
                List.of(mosquitto.toString(), "-c", "broker.conf"),
                directory.resolve("log"),
                () -> ServerProcess.isListening(port)));
    }

    private List<Received> subscribe(String filter) throws MqttException {
        List<Received> received = new CopyOnWriteArrayList<>();
        MqttAsyncClient client = new MqttAsyncClient("tcp://127.0.0.1:" + port, "", new MemoryPersistence());
        client.connect().waitForCompletion();
        site.closeAfterTest(() -> {
            client.disconnectForcibly(0, 1, false);
            client.close(true);
        });
        MqttProperties properties = new MqttProperties();
        properties.setSubscriptionIdentifiers(List.of(0));
        client.subscribe(
                        new MqttSubscription(filter, 2),
                        null,
                        null,
                        (topic, message) -> received.add(new Received(topic, message)),
                        properties)
                .waitForCompletion();
        return received;
    }

    @Test
    void eventsArriveInOrderWithQos1AndNamesStayWithinTheirTopicLevel() throws Exception {
        startBroker("");
        List<Received> received = subscribe("rfid/+/+/+");
        site.startOutput("{uri: 'mqtt://127.0.0.1:%d/rfid/{reader}/{zone}/{type}', headers: {site: north}}", port);
        List<RfidEvent> events = new ArrayList<>(arrivals(300));
        events.add(TagEvent.of(read(0).read(), "$a/+#%", SiteFixture.TIME).moved("Süd １😀", "dock"));
        events.add(read(0));

        site.deliver(events);

        awaitUntil(() -> received.size() >= events.size());
        assertThat(received).map(each -> RfidEvent.fromJson(each.text())).containsExactlyInAnyOrderElementsOf(events);
        assertThat(received)
                .filteredOn(each -> each.text().contains(SiteFixture.epc(0)))
                .map(Received::topic)
                .containsExactly(
                        "rfid/dock-1/dock/arrived",
                        "rfid/%24a%2F%2B%23%25/Süd %EF%BC%91%F0%9F%98%80/moved",
                        "rfid/dock-1/_/read");
        MqttMessage first = received.get(0).message();
        assertThat(first.getQos()).isEqualTo(1);
        assertThat(first.getProperties().getContentType()).isEqualTo("application/json");
        assertThat(first.getProperties().getUserProperties()).containsExactly(new UserProperty("site", "north"));
    }

    @Test
    void theOutputWaitsForTheBrokerAndKeepsItsStatusUpToDate() throws Exception {
        Gateway gateway = site.startOutput("mqtt://127.0.0.1:%d/rfid/events", port);
        site.send(arrivals(3));
        assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains("refused");
        ServerProcess broker = startBroker("");
        site.awaitStatus(status -> status.up() && status.delivered() == 3);

        broker.kill();
        site.awaitStatus(status -> !status.up());
        broker.start();
        site.awaitStatus(status -> status.up());

        List<Received> status = subscribe("rfid/events/status");
        awaitUntil(() -> status.size() == 1);
        assertThat(status.get(0).message().isRetained()).isTrue();
        gateway.close();
        awaitUntil(() -> status.size() == 2);
        assertThat(status).map(Received::text).containsExactly(ONLINE, OFFLINE);
    }

    /**
     * Simulates a broker that supports only MQTT 3.1.1. That standard tells the broker to refuse an MQTT 5 client with
     * the return code 1, but some brokers just close the connection. The test covers both behaviours.
     */
    @ParameterizedTest
    @ValueSource(strings = {"20020001", ""})
    void theErrorSaysThatAnOlderBrokerLacksMqtt5(String reply) throws Exception {
        ServerSocket broker = site.closeAfterTest(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        broker.setSoTimeout(60_000);
        site.startOutput("mqtt://127.0.0.1:%d/events", broker.getLocalPort());

        try (broker;
                Socket connection = broker.accept()) {
            assertThat(connection.getInputStream().read(new byte[1000])).isPositive();
            connection.getOutputStream().write(HexFormat.of().parseHex(reply));
            connection.shutdownOutput();

            assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains("supports MQTT 5");
        }
    }

    @Test
    void theBrokerPublishesTheLastWillWhenTheGatewayIsKilled() throws Exception {
        startBroker("");
        List<Received> status = subscribe("gateways/north");
        site.read("readers: {a: 'rfid:mm:sim'}\noutputs: {out: {uri: 'mqtt://127.0.0.1:" + port
                + "/e', statusTopic: gateways/north}}");
        ServerProcess gateway = site.closeAfterTest(GatewayJvm.start(site.path("site.yaml")));
        awaitUntil(() -> status.size() == 1);

        gateway.kill();

        awaitUntil(() -> status.size() == 2);
        assertThat(status).map(Received::text).containsExactly(ONLINE, OFFLINE);
        List<Received> retained = subscribe("gateways/+");
        awaitUntil(() -> retained.size() == 1 && retained.get(0).text().equals(OFFLINE));
    }

    @Test
    void anEventThatTheBrokerRefusesStaysInTheBacklogWithTlsAndAPassword() throws Exception {
        TestCertificate certificate = TestCertificate.create(directory);
        ServerProcess.run(
                directory,
                List.of(ExternalPrograms.require("mosquitto_passwd").toString(), "-c", "-b", "users", "gw", "pa55:@"));
        Files.writeString(directory.resolve("acl"), "user gw\ntopic write rfid/dock\n");
        int securePort = SiteFixture.freePort();
        startBroker("""
                listener %d 127.0.0.1
                password_file users
                acl_file acl
                cafile certificate.pem
                certfile certificate.pem
                keyfile key.pem
                require_certificate true""".formatted(securePort));
        List<Received> received = subscribe("rfid/#");
        String entry = "{uri: 'mqtts://%s:%d/rfid/{zone}', user: gw, password: '%s', %s}";
        try (Gateway wrongPassword = site.startOutput(entry, "127.0.0.1", securePort, "wrong", certificate.setting())) {
            assertThat(site.awaitStatus(status -> !status.up()).lastError()).containsIgnoringCase("not authorized");
        }
        try (Gateway wrongName = site.startOutput(entry, "localhost", securePort, "pa55:@", certificate.setting())) {
            assertThat(site.awaitStatus(status -> !status.up()).lastError()).contains("matching localhost");
        }
        site.startOutput(entry, "127.0.0.1", securePort, "pa55:@", certificate.setting());
        TagEvent allowed = read(2).arrived("dock");

        site.send(List.of(read(1).arrived("vault"), allowed));

        assertThat(site.awaitStatus(status -> status.backlog() == 1).lastError())
                .contains("refused a message");
        awaitUntil(() -> !received.isEmpty());
        assertThat(received).map(Received::text).containsOnly(allowed.toJson());
    }
}

package io.github.camelrfid.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class EventStreamsTest {
    /** One server-sent event from {@code /api/events}. */
    private record Message(String name, String id, JsonNode data) {}

    private final class EventClient implements AutoCloseable {
        private final Socket socket;
        private final BufferedReader lines;

        /** Requests {@code /api/events}, and waits until the server has answered with status 200. */
        EventClient(String query, String header) throws IOException {
            socket = HttpServerFixture.connect(
                    server.http.port(),
                    "GET /api/events" + query + " HTTP/1.0\r\nHost: localhost\r\n" + header + "\r\n");
            lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            assertThat(lines.readLine()).contains(" 200 ");
        }

        Message next() throws IOException {
            Map<String, String> fields = new HashMap<>();
            for (String line = lines.readLine();
                    !line.isEmpty() || !fields.containsKey("data");
                    line = lines.readLine()) {
                String[] field = line.split(": ", 2);
                fields.put(field[0], field[field.length - 1]);
            }
            return new Message(
                    fields.getOrDefault("event", "message"),
                    fields.get("id"),
                    HttpServerFixture.JSON.readTree(fields.get("data")));
        }

        String nextSerial() throws IOException {
            return next().data().at("/epc/serial").asText();
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }

    private HttpServerFixture server;

    @BeforeEach
    void start() throws IOException {
        server = new HttpServerFixture();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aStreamHasTheNewEventsAndResumesAfterItsLastId() throws IOException {
        publish(0, 1);
        Message first;
        try (EventClient client = new EventClient("", "")) {
            publish(1, 4);
            first = client.next();
        }

        assertThat(RfidEvent.fromJson(first.data().toString()).type()).isEqualTo(EventType.ARRIVED);
        assertThat(first.data().at("/epc/serial").asText()).isEqualTo("1");
        try (EventClient client = new EventClient("", "Last-Event-ID: " + first.id() + "\r\n")) {
            assertThat(List.of(client.nextSerial(), client.nextSerial())).containsExactly("2", "3");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"17", "999999999999999999", "text"})
    void anIdFromAnotherRunIsReportedAsAGap(String id) throws IOException {
        publish(0, 1);
        try (EventClient client = new EventClient("", "Last-Event-ID: " + id + "\r\n")) {
            Message gap = client.next();

            assertThat(gap.name()).isEqualTo("missed");
            assertThat(gap.data()).isEmpty();
            assertThat(client.nextSerial()).isEqualTo("0");
        }
    }

    @Test
    void latestStartsWithRecentEventsAndSkipsABurst() throws IOException {
        publish(0, 10);
        try (EventClient client = new EventClient("?latest=2", "")) {
            assertThat(List.of(client.nextSerial(), client.nextSerial())).containsExactly("8", "9");
            publish(10, 1010);

            assertThat(readUpTo(client, 10, 1010)).isPositive();
        }
    }

    @Test
    void aStalledClientDelaysNobodyAndLearnsWhatItMissed() throws IOException {
        int batch = EventLog.CAPACITY / 2;
        try (EventClient stalled = new EventClient("", "");
                EventClient reading = new EventClient("", "")) {
            // Publish more events than the server's event buffer and one client's socket buffer can hold together. The
            // client that is not reading must then miss events.
            for (int n = 0; n < 5; n++) {
                publish(n * batch, (n + 1) * batch);
                assertThat(readUpTo(reading, n * batch, (n + 1) * batch)).isZero();
            }

            assertThat(readUpTo(stalled, 0, 5 * batch)).isPositive();
        }
    }

    @Test
    void aQuietStreamGetsAHeartbeatBeforeTheServerWouldCloseIt() throws IOException {
        try (EventClient client = new EventClient("", "")) {
            server.skippedNanos.addAndGet(EventStreams.HEARTBEAT_INTERVAL.toNanos());

            assertThat(client.lines.lines().limit(30).anyMatch(": idle"::equals))
                    .isTrue();
        }
        assertThat(EventStreams.HEARTBEAT_INTERVAL).isLessThan(PlatformHttpListener.IDLE_TIMEOUT);
    }

    @Test
    void textCannotForgeAMessage() throws IOException {
        String reason = "down\n\nevent: missed\r\ndata: {}";
        try (EventClient client = new EventClient("", "")) {
            server.http.onEvent(LinkEvent.down(reason, "dock-1", Instant.now()));

            assertThat(client.next().data().get("reason").asText()).isEqualTo(reason);
        }
    }

    @Test
    void streamsBeyondTheLimitAreRefusedUntilOthersEnd() throws IOException {
        List<EventClient> clients = new ArrayList<>();
        for (int n = 0; n < EventStreams.MAX_STREAMS; n++) {
            clients.add(new EventClient("", ""));
        }

        assertThat(server.get("/api/events").head()).contains(" 503 ", "retry-after");
        assertThat(server.get("/health/live").status()).isEqualTo(200);
        for (EventClient client : clients) {
            client.close();
        }
        await().untilAsserted(() -> new EventClient("", "").close());
    }

    private void publish(int fromSerial, int toSerial) {
        for (int serial = fromSerial; serial < toSerial; serial++) {
            server.http.onEvent(FakeSite.readEvent(FakeSite.sgtin(serial)).arrived("dock"));
        }
    }

    /** Checks that each event is either received in order or reported as missed, and returns the number missed. */
    private static int readUpTo(EventClient client, int fromSerial, int toSerial) throws IOException {
        int missed = 0;
        for (int serial = fromSerial; serial < toSerial; ) {
            Message message = client.next();
            if (message.name().equals("missed")) {
                assertThat(message.data().get("count").asInt()).isPositive();
                missed += message.data().get("count").asInt();
                serial += message.data().get("count").asInt();
            } else {
                assertThat(message.data().at("/epc/serial").asInt()).isEqualTo(serial++);
            }
        }
        return missed;
    }
}

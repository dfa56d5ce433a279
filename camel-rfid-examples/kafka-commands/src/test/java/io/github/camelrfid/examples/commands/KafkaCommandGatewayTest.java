package io.github.camelrfid.examples.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.examples.support.ChildJvm;
import io.github.camelrfid.examples.support.KafkaTopicReader;
import io.github.camelrfid.examples.support.LocalKafka;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.camel.main.Main;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaCommandGatewayTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final String TAG = "3034257BF7194E4000001A85";
    private static final String PASSWORD = "0BADCAFE";
    private static final int WRITE = 0x22;
    private static final int KILL = 0x28;

    private static LocalKafka kafka;

    @TempDir
    Path directory;

    private final Gen2Tag tag = Gen2Tag.of(TAG).killPassword(PASSWORD);
    private final MmReader reader = new MmReader().add(tag);
    private final TcpServer server = reader.serveTcp();
    private final String requests = "requests-" + UUID.randomUUID();
    private final KafkaTopicReader results = new KafkaTopicReader(kafka.brokers(), requests + "-results");
    private final KafkaTopicReader deadLetters = new KafkaTopicReader(kafka.brokers(), requests + "-dead");
    private final KafkaProducer<String, String> sender = new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka.brokers()), new StringSerializer(), new StringSerializer());
    private final Main gateway = KafkaCommandGateway.application();

    @BeforeAll
    static void startBroker() throws Exception {
        kafka = LocalKafka.started();
    }

    @AfterAll
    static void stopBroker() {
        kafka.close();
    }

    @AfterEach
    void stop() {
        gateway.stop();
        sender.close();
        results.close();
        deadLetters.close();
        server.close();
    }

    @Test
    void aDuplicateRequestRunsOnceAndGetsTheSameAnswer() throws Exception {
        start(Map.of());
        send(
                write("1", "CAFE"),
                write("1", "CAFE"),
                write("1", "F00D"),
                kill("2", PASSWORD),
                kill("2", PASSWORD),
                write("3", "BEEF"));

        List<OperationResult> answers = awaitResults(5);
        assertThat(answers)
                .map(answer -> answer.get("requestId") + " " + answer.get("error"))
                .containsExactlyInAnyOrder("1 null", "1 null", "2 null", "2 null", "3 tagNotFound");
        assertThat(Set.copyOf(answers)).hasSize(3);
        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("CAFE");
        assertThat(tag.isKilled()).isTrue();
        assertThat(reader.requests(KILL)).hasSize(1);
        assertThat(reader.requests(WRITE))
                .filteredOn(write -> !write.data().contains("BEEF"))
                .hasSize(1);
        assertThat(awaitDeadLetters(1).get(0).value()).contains("A different request already used this requestId");
    }

    @Test
    void aGatewayThatIsKilledDuringAWriteDoesNotWriteAgain() throws Exception {
        try (ChildJvm gatewayToKill = new ChildJvm("gateway", KafkaCommandGateway.class, properties())) {
            send(write("1", "CAFE"));
            awaitResults(1);
            CompletableFuture<Void> killed = atNextWrite(gatewayToKill::kill);
            send(write("2", "F00D"));
            killed.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        }
        start(Map.of());
        send(write("1", "CAFE"));

        assertThat(awaitResults(3))
                .map(answer -> answer.get("requestId") + " " + answer.get("error"))
                .containsExactlyInAnyOrder("1 null", "2 outcomeUnknown", "1 null");
        assertThat(reader.requests(WRITE)).hasSize(2);
        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("F00D");
    }

    @Test
    void anAnswerThatTheBrokerMissedIsSentLaterWithoutASecondWrite() throws Exception {
        start(Map.of(
                "camel.component.kafka.maxBlockMs",
                "500",
                "camel.component.kafka.requestTimeoutMs",
                "1000",
                "camel.component.kafka.deliveryTimeoutMs",
                "1500"));
        CompletableFuture<Void> failed = new CompletableFuture<>();
        gateway.getCamelContext().getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof CamelEvent.ExchangeFailedEvent) {
                    failed.complete(null);
                }
            }
        });
        CompletableFuture<Void> stopped = atNextWrite(kafka::stop);
        try {
            send(write("1", "CAFE"));
            CompletableFuture.allOf(stopped, failed).get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } finally {
            kafka.start();
        }

        assertThat(awaitResults(1).get(0)).containsEntry("requestId", "1").doesNotContainKey("error");
        assertThat(reader.requests(WRITE)).hasSize(1);
    }

    @Test
    void aBadRequestBecomesADeadLetterWithoutItsPassword() throws Exception {
        Map<String, String> reasons = new LinkedHashMap<>();
        reasons.put(kill("a", PASSWORD).replace(TAG, "not hex"), "tagId");
        reasons.put(kill("b", PASSWORD + "0"), "killPassword");
        reasons.put(kill("c", PASSWORD).replace("killPassword", "kill_pw"), "Unknown argument");
        reasons.put(kill("d", TAG).replaceFirst(TAG, PASSWORD), "killPassword");
        reasons.put(
                kill("e", PASSWORD).replace("\"" + PASSWORD + "\"", "[{\"value\":\"" + PASSWORD + "\"}]"),
                "killPassword");
        reasons.put(kill("f", PASSWORD).replace("\"kill\"", "\"kill 0B AD CA FE\""), "operation");
        reasons.put(write("g", PASSWORD + PASSWORD).replace("user", "reserved"), "reserved");
        reasons.put(write("h", "CAFE").replace(":0,", ":\"0x" + PASSWORD + "\","), "offset");
        reasons.put(kill("i", PASSWORD).replace("\"" + PASSWORD + "\"", "x" + PASSWORD), "not valid JSON");
        reasons.put(kill("j", PASSWORD).replace("}", ""), "not valid JSON");
        reasons.put(kill("k", PASSWORD).replace("}", ",\"killPassword\":\"" + PASSWORD + "\"}"), "a duplicate field");
        reasons.put("[" + kill("l", PASSWORD) + "]", "not a JSON object");
        reasons.put(kill("m", PASSWORD).replace("requestId", "id"), "needs a requestId");
        reasons.put("", "not a JSON object");
        reasons.put(null, "not a JSON object");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream standardError = System.err;
        List<ConsumerRecord<String, String>> letters;
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            start(Map.of());
            for (String request : reasons.keySet()) {
                ProducerRecord<String, String> record = new ProducerRecord<>(requests, 0, PASSWORD, request);
                record.headers().add("killPassword", PASSWORD.getBytes(UTF_8));
                sender.send(record).get();
            }
            letters = awaitDeadLetters(reasons.size());
        } finally {
            System.setErr(standardError);
        }

        List<String> expected = List.copyOf(reasons.values());
        assertThat(letters).hasSameSizeAs(expected).allSatisfy(letter -> {
            OperationResult fields = OperationResult.fromJson(letter.value());
            int offset = Integer.parseInt(fields.get("source").toString().replace(requests + "-0@", ""));
            assertThat(fields.get("message").toString()).contains(expected.get(offset));
            assertThat(letter.value().replace(" ", "")).doesNotContainIgnoringCase(PASSWORD);
            assertThat(letter.key()).isNull();
            assertThat(letter.headers()).isEmpty();
        });
        assertThat(log.toString(UTF_8)).contains("Dead letter").doesNotContainIgnoringCase(PASSWORD);
        assertThat(reader.changes()).isEmpty();

        send(kill("a", PASSWORD));
        assertThat(awaitResults(1).get(0))
                .as("a corrected request under its old id")
                .doesNotContainKey("error");
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void anOperationThatIsNotAllowedIsRefusedWhateverItsHeadersSay() throws Exception {
        start(Map.of("allowedOperations", "write"));
        ProducerRecord<String, String> record = new ProducerRecord<>(requests, kill("1", PASSWORD));
        record.headers()
                .add(RfidConstants.OPERATION, "kill".getBytes(UTF_8))
                .add("allowedOperations", "kill".getBytes(UTF_8));
        sender.send(record).get();

        assertThat(OperationResult.fromJson(awaitDeadLetters(1).get(0).value()))
                .containsEntry("requestId", "1")
                .containsEntry("error", "invalidRequest")
                .containsEntry("message", "A message may not choose the operation kill: allowedOperations are write")
                .containsEntry("request", Map.of("operation", "kill", "tagId", TAG, "killPassword", "***"));
        assertThat(reader.changes()).isEmpty();
    }

    private static String write(String id, String data) {
        return "{\"requestId\":\"%s\",\"operation\":\"write\",\"tagId\":\"%s\",\"bank\":\"user\",\"offset\":0,\"data\":\"%s\"}"
                .formatted(id, TAG, data);
    }

    private static String kill(String id, String password) {
        return "{\"requestId\":\"%s\",\"operation\":\"kill\",\"tagId\":\"%s\",\"killPassword\":\"%s\"}"
                .formatted(id, TAG, password);
    }

    /** Runs the action after the reader has received the next write, but before the reader executes it. */
    private CompletableFuture<Void> atNextWrite(Runnable action) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        reader.onRequest(request -> {
            if (request.code() == WRITE && !done.isDone()) {
                action.run();
                done.complete(null);
            }
        });
        return done;
    }

    private void send(String... values) throws InterruptedException, ExecutionException {
        for (String value : values) {
            sender.send(new ProducerRecord<>(requests, TAG, value)).get();
        }
    }

    private List<OperationResult> awaitResults(int count) {
        return await().atMost(TIMEOUT).until(results::values, values -> values.size() >= count).stream()
                .map(OperationResult::fromJson)
                .toList();
    }

    private List<ConsumerRecord<String, String>> awaitDeadLetters(int count) {
        return await().atMost(TIMEOUT).until(deadLetters::records, records -> records.size() >= count);
    }

    private Map<String, String> properties() {
        return Map.of(
                "reader",
                server.uri() + "?timeout=30s",
                "brokers",
                kafka.brokers(),
                "requests",
                requests,
                "results",
                requests + "-results",
                "deadLetters",
                requests + "-dead",
                "ledger",
                directory.resolve("ledger.db").toString());
    }

    private void start(Map<String, String> more) {
        properties().forEach(gateway::addOverrideProperty);
        more.forEach(gateway::addOverrideProperty);
        gateway.start();
    }
}

package io.github.camelrfid.examples.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.jms.JmsMessage;
import org.apache.camel.main.Main;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JmsGatewayTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final String TAG = "3034257BF7194E4000001A85";
    private static final String WRITE_REQUEST =
            "{\"operation\":\"write\",\"tagId\":\"" + TAG + "\",\"bank\":\"user\",\"offset\":0,\"data\":\"CAFE\"}";
    private static final int WRITE = 0x22;

    @TempDir
    Path directory;

    private final MmReader dock = Simulator.mm("dock").clear();
    private final List<Main> gateways = new ArrayList<>();
    private final Set<String> failedEvents = ConcurrentHashMap.newKeySet();
    private LocalArtemis broker;
    private ActiveMQConnectionFactory client;

    @BeforeEach
    void startBroker() throws IOException {
        broker = new LocalArtemis(directory.resolve("artemis"));
        broker.start();
        client = new ActiveMQConnectionFactory(broker.url() + "?consumerWindowSize=0");
    }

    @AfterEach
    void stop() {
        gateways.forEach(Main::stop);
        client.close();
        broker.stop();
        Simulator.reset();
    }

    @Test
    void aPlainClientReadsTextAndSelectsOnReaderAndType() throws Exception {
        MmReader shelf = Simulator.mm("shelf").clear();
        start("dock");
        start("shelf");
        dock.add(Gen2Tag.of("D0C0"));
        shelf.add(Gen2Tag.of("5E1F"));

        assertThat(describe(receive("tags", "rfidReader = 'shelf'"))).isEqualTo("shelf arrived 5E1F");
        await().atMost(TIMEOUT).until(() -> isQueued("rfidReader = 'dock'"));
        dock.clear();
        assertThat(describe(receive("tags", "rfidType = 'departed'"))).isEqualTo("dock departed D0C0");
        assertThat(describe(receive("tags", "rfidReader = 'dock' AND rfidType = 'arrived'")))
                .isEqualTo("dock arrived D0C0");
    }

    @Test
    void aBrokerOutageLosesNothing() throws Exception {
        start("dock");
        dock.add(Gen2Tag.of("000A"));
        await().atMost(TIMEOUT).until(() -> isQueued(null));

        broker.stop();
        dock.clear().add(Gen2Tag.of("000B"));
        await().atMost(TIMEOUT).until(() -> failedEvents.containsAll(List.of("departed 000A", "arrived 000B")));
        gateways.remove(0).stop();
        dock.clear().add(Gen2Tag.of("000C"));
        start("dock");
        await().atMost(TIMEOUT).until(() -> failedEvents.contains("arrived 000C"));
        dock.clear();
        broker.start();

        List<String> events = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            events.add(describe(receive("tags", null)));
        }
        assertThat(events)
                .containsExactlyInAnyOrder(
                        "dock arrived 000A",
                        "dock departed 000A",
                        "dock arrived 000B",
                        "dock arrived 000C",
                        "dock departed 000C")
                .containsSubsequence("dock arrived 000A", "dock departed 000A")
                .containsSubsequence("dock arrived 000C", "dock departed 000C");
    }

    @Test
    void aRequestGetsItsResultOrItsErrorAsText() throws Exception {
        Gen2Tag tag = Gen2Tag.of(TAG).killPassword("0BADCAFE");
        dock.add(tag);
        start("dock");

        assertThat(replyTo(request(WRITE_REQUEST))).containsEntry("tagId", TAG).doesNotContainKey("error");
        assertThat(tag.memory(Bank.USER, 0, 1)).isEqualTo("CAFE");
        assertThat(replyTo(request(WRITE_REQUEST.replace("1A85", "1A86")))).containsEntry("error", "tagNotFound");
        assertThat(replyTo(request("{\"operation\":"))).containsEntry("error", "invalidRequest");
        assertThat(replyTo(request("{\"operation\":\"kill\",\"tagId\":\"" + TAG + "\",\"killPassword\":\"0BADCAFE\"}")))
                .containsEntry("error", "invalidRequest");
        assertThat(tag.isKilled()).isFalse();
    }

    @Test
    void aRequestInterruptedByAnOutageIsAnsweredButNotRunAgain() throws Exception {
        dock.add(Gen2Tag.of(TAG));
        CountDownLatch writing = new CountDownLatch(1);
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        dock.onRequest(request -> {
            if (request.code() == WRITE) {
                writing.countDown();
                stopped.orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS).join();
            }
        });
        start("dock");

        String id = request(WRITE_REQUEST);
        assertThat(writing.await(TIMEOUT.toSeconds(), TimeUnit.SECONDS)).isTrue();
        broker.stop();
        stopped.complete(null);
        broker.start();

        assertThat(replyTo(id)).containsEntry("error", "outcomeUnknown");
        assertThat(dock.requests(WRITE)).hasSize(1);
    }

    @Test
    void aReadARoundAndAResultNeedNoMarshallingAndConvertBack() throws Exception {
        CamelContext context = start("dock").getCamelContext();
        Map<String, Object> sent = new ConcurrentHashMap<>();
        Processor keep = exchange -> sent.putIfAbsent(
                exchange.getMessage().getHeader("rfidType", String.class),
                exchange.getMessage().getBody());

        RouteBuilder.addRoutes(context, routes -> {
            routes.from("rfid:mm:sim:a?repeatAfter=1h&ids=*1A85").process(keep).to("jms:plain");
            routes.from("rfid:mm:sim:b?emit=rounds&delay=3600000").process(keep).to("jms:plain");
            routes.from("rfid:mm:sim:c?repeatAfter=1h&ids=*1A85")
                    .to("rfid:mm:sim:c?operation=read&arg.bank=tid&arg.offset=0&arg.count=2")
                    .process(keep)
                    .to("jms:plain");
        });

        try (ConsumerTemplate consumer = context.createConsumerTemplate()) {
            Map.of("read", TagEvent.class, "round", TagRound.class, "result", OperationResult.class)
                    .forEach((name, type) -> {
                        Exchange received =
                                consumer.receive("jms:plain?selector=rfidType='" + name + "'", TIMEOUT.toMillis());
                        assertThat(received.getMessage(JmsMessage.class).getJmsMessage())
                                .isInstanceOf(TextMessage.class);
                        assertThat((Object) received.getMessage().getBody(type))
                                .isInstanceOf(type)
                                .hasToString(sent.get(name).toString());
                    });
        }
    }

    private static String describe(String json) {
        TagEvent event = TagEvent.fromJson(json);
        return event.reader() + " " + event.type() + " " + event.tagId();
    }

    private String request(String json) throws JMSException {
        try (JMSContext jms = client.createContext()) {
            TextMessage request = jms.createTextMessage(json);
            jms.createProducer()
                    .setJMSReplyTo(jms.createQueue("replies"))
                    .send(jms.createQueue("dock.requests"), request);
            return request.getJMSMessageID();
        }
    }

    private OperationResult replyTo(String messageId) throws JMSException {
        return OperationResult.fromJson(receive("replies", "JMSCorrelationID = '" + messageId + "'"));
    }

    private String receive(String queue, String selector) throws JMSException {
        try (JMSContext jms = client.createContext()) {
            Message message =
                    jms.createConsumer(jms.createQueue(queue), selector).receive(TIMEOUT.toMillis());
            assertThat(message).isInstanceOf(TextMessage.class);
            return ((TextMessage) message).getText();
        }
    }

    private boolean isQueued(String selector) throws JMSException {
        try (JMSContext jms = client.createContext()) {
            return jms.createBrowser(jms.createQueue("tags"), selector)
                    .getEnumeration()
                    .hasMoreElements();
        }
    }

    private Main start(String name) {
        Main gateway = JmsGateway.application();
        gateways.add(gateway);
        Map.of(
                        "broker",
                        broker.url() + "?retryInterval=100",
                        "camel.component.jms.receiveTimeout",
                        "200",
                        "reader",
                        "rfid:mm:sim:" + name + "?timeout=30s&readerName=" + name,
                        "departAfter",
                        "1s",
                        "requests",
                        name + ".requests",
                        "spool",
                        directory.resolve(name).toString())
                .forEach(gateway::addOverrideProperty);
        gateway.configure().addRoutesBuilder(new RouteBuilder() {
            @Override
            public void configure() {
                getContext().getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
                    @Override
                    public void notify(CamelEvent event) {
                        if (event instanceof CamelEvent.ExchangeFailedEvent failed
                                && failed.getExchange().getMessage().getBody() instanceof TagEvent tag) {
                            failedEvents.add(tag.type() + " " + tag.tagId());
                        }
                    }
                });
            }
        });
        gateway.start();
        return gateway;
    }
}

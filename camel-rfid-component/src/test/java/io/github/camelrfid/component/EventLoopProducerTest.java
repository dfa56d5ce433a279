package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import io.netty.channel.EventLoopGroup;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.camel.AsyncProducer;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.component.netty.NettyWorkerPoolBuilder;
import org.apache.camel.support.DefaultExchange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Tests a producer that is called on a Netty event loop, which must not block while the producer waits for the reader.
 */
class EventLoopProducerTest {
    private static final String PULSE = "&operation=pulseOutput&arg.pin=1&arg.durationMillis=100";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfReader reader = new RrhfReader();
    private final EventLoopGroup loop =
            new NettyWorkerPoolBuilder().withWorkerCount(1).build();
    private String shared;

    @BeforeEach
    void serve() {
        fixture.closeAfterTest(() -> loop.shutdownGracefully(0, 1, SECONDS).await());
        fixture.context().getRegistry().bind("loop", loop);
        shared = fixture.serveTcp(reader) + "?workerGroup=#loop";
    }

    private AsyncProducer start(String uri) throws Exception {
        AsyncProducer producer = fixture.context().getEndpoint(uri).createAsyncProducer();
        fixture.context().addService(producer);
        return producer;
    }

    /** Sends the exchange from the event loop, and returns the thread on which the route continues. */
    private Thread sendFromLoop(AsyncProducer producer, Exchange exchange) throws Exception {
        CompletableFuture<Thread> next = new CompletableFuture<>();
        loop.execute(() -> producer.process(exchange, sync -> next.complete(Thread.currentThread())));
        return next.get(60, SECONDS);
    }

    @Test
    void exchangesFromTheSharedLoopSucceedInTheirOrder() throws Exception {
        AsyncProducer producer = start(shared + PULSE);
        List<Exchange> sent = IntStream.range(0, 5)
                .<Exchange>mapToObj(i -> new DefaultExchange(fixture.context()))
                .toList();
        List<Exchange> done = new CopyOnWriteArrayList<>();

        loop.execute(() -> sent.forEach(exchange -> producer.process(exchange, sync -> done.add(exchange))));

        awaitUntil(() -> done.size() == sent.size());
        assertThat(done).isEqualTo(sent).noneMatch(Exchange::isFailed);
        assertThat(reader.relayPulses(1)).isEqualTo(5);
    }

    @Test
    void outsideAnEventLoopTheOperationRunsOnTheCallingThread() throws Exception {
        Exchange exchange = new DefaultExchange(fixture.context());

        assertThat(start(shared + PULSE).process(exchange, sync -> {})).isTrue();
        assertThat(exchange.getException()).isNull();
        assertThat(reader.relayPulses(1)).isOne();
    }

    @Test
    void onlyATransactedExchangeStaysOnAnUnrelatedEventLoop() throws Exception {
        AsyncProducer producer = start(fixture.serveTcp(new RrhfReader()) + "?operation=info");
        Exchange plain = new DefaultExchange(fixture.context());
        Exchange transacted = new DefaultExchange(fixture.context());
        transacted.getExchangeExtension().setTransacted(true);

        assertThat(loop.next().inEventLoop(sendFromLoop(producer, plain))).isFalse();
        assertThat(loop.next().inEventLoop(sendFromLoop(producer, transacted))).isTrue();
        assertThat(List.of(plain, transacted)).noneMatch(Exchange::isFailed);
    }

    @Test
    void callersThatBlockTheSharedLoopAreRefusedBeforeAnythingIsSent() throws Exception {
        AsyncProducer producer = start(shared + PULSE);
        OperationClient template = new OperationClient(fixture, shared + PULSE);
        ConsumerTemplate poller = fixture.closeAfterTest(fixture.context().createConsumerTemplate());
        template.exchange("", Map.of());

        for (var call : List.of(
                loop.submit(() -> template.exchange("", Map.of())),
                loop.submit(() -> poller.receive(shared)),
                loop.submit(() -> {
                    producer.process(new DefaultExchange(fixture.context()));
                    return null;
                }))) {
            assertThatThrownBy(() -> call.get(60, SECONDS))
                    .cause()
                    .isInstanceOf(ReaderUnavailableException.class)
                    .hasMessageContaining("threads()");
        }
        assertThat(reader.relayPulses(1)).isOne();
    }
}

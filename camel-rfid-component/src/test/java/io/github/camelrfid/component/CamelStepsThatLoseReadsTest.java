package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.apache.camel.builder.Builder.constant;
import static org.apache.camel.builder.Builder.header;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.builder.AggregationStrategies;
import org.apache.camel.builder.DeadLetterChannelBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Some Camel steps complete an exchange before the destination has accepted the message. This class checks the list of
 * those steps in docs/delivery.md. The destination in these tests always fails. If the component still removes a stored
 * read from the reader's memory, the step has lost that read.
 */
class CamelStepsThatLoseReadsTest {
    private static final String FAILING = "direct:failing";
    private static final String SLOW = "direct:slow";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final SohReader reader = new SohReader().readContinuously(true).store(CamelRfidExtension.tags(0, 2));
    private final AtomicInteger attempts = new AtomicInteger();
    private final CountDownLatch released = new CountDownLatch(1);

    private static Named<Consumer<RouteDefinition>> step(String name, Consumer<RouteDefinition> step) {
        return named(name, step);
    }

    static Stream<Named<Consumer<RouteDefinition>>> completingEarly() {
        return Stream.of(
                step("seda", route -> route.to("seda:queue")),
                step("wireTap", route -> route.wireTap(FAILING)),
                step(
                        "aggregate",
                        route -> route.aggregate(constant(1), AggregationStrategies.groupedBody())
                                .completionSize(2)
                                .to(FAILING)),
                step(
                        "batch resequence",
                        route -> route.resequence(header(RfidConstants.TAG_ID))
                                .batch()
                                .timeout(50)
                                .to(FAILING)),
                step(
                        "stream resequence",
                        route -> route.resequence(constant(1L)).stream()
                                .timeout(50)
                                .to(FAILING)),
                step(
                        "onCompletion",
                        route -> route.onCompletion().to(FAILING).end().log("Done")),
                step(
                        "multicast timeout",
                        route -> route.multicast()
                                .parallelProcessing()
                                .timeout(50)
                                .to(SLOW)),
                step(
                        "split timeout",
                        route -> route.split(constant("a"))
                                .parallelProcessing()
                                .timeout(50)
                                .to(SLOW)),
                step(
                        "recipientList timeout",
                        route -> route.recipientList(constant(SLOW))
                                .parallelProcessing()
                                .timeout(50)),
                step(
                        "aggregation strategy",
                        route -> route.multicast((first, next) -> first == null ? next : first)
                                .to("log:first?level=OFF", FAILING)),
                step(
                        "ignoreInvalidEndpoints",
                        route -> route.recipientList(constant("missing:component"))
                                .ignoreInvalidEndpoints()),
                step("sample", route -> route.sample(Duration.ofHours(1)).to(FAILING)),
                step(
                        "idempotent consumer",
                        route -> route.idempotentConsumer(
                                        header(RfidConstants.TAG_ID), new MemoryIdempotentRepository())
                                .removeOnFailure(false)
                                .to(FAILING)),
                step(
                        "handled",
                        route -> route.onException(IOException.class)
                                .handled(true)
                                .end()
                                .to(FAILING)),
                step(
                        "continued",
                        route -> route.onException(IOException.class)
                                .continued(true)
                                .end()
                                .to(FAILING)),
                step(
                        "doCatch",
                        route -> route.doTry()
                                .to(FAILING)
                                .doCatch(IOException.class)
                                .log("Caught")),
                step(
                        "failing dead letter channel",
                        route -> route.errorHandler(new DeadLetterChannelBuilder(FAILING))
                                .to(FAILING)));
    }

    static Stream<Named<Consumer<RouteDefinition>>> waiting() {
        return Stream.of(
                step(
                        "strategy with stopOnException",
                        route -> route.multicast((first, next) -> first == null ? next : first)
                                .stopOnException()
                                .to("log:first?level=OFF", FAILING)),
                step("direct", route -> route.to(FAILING)),
                step("waiting seda", route -> route.to("seda:queue?waitForTaskToComplete=Always")),
                step("threads", route -> route.threads(1).to(FAILING)),
                step("delay", route -> route.delay(1).asyncDelayed().to(FAILING)),
                step(
                        "rejecting throttle",
                        route -> route.throttle(1)
                                .timePeriodMillis(3_600_000)
                                .rejectExecution(true)
                                .to(FAILING)),
                step(
                        "multicast",
                        route -> route.multicast().parallelProcessing().to(FAILING, "log:last?level=OFF")),
                step(
                        "split",
                        route -> route.split(constant("a,b"))
                                .parallelProcessing()
                                .to(FAILING)),
                step(
                        "idempotent consumer",
                        route -> route.idempotentConsumer(
                                        header(RfidConstants.TAG_ID), new MemoryIdempotentRepository())
                                .to(FAILING)),
                step(
                        "strict dead letter channel",
                        route -> route.errorHandler(
                                        new DeadLetterChannelBuilder(FAILING).deadLetterHandleNewException(false))
                                .to(FAILING)));
    }

    private void start(Consumer<RouteDefinition> step) throws Exception {
        String uri = fixture.serveTcp(reader) + "?source=database&delay=20&exceptionHandler=#reported";
        RouteBuilder.addRoutes(fixture.context(), routes -> {
            routes.from(FAILING).errorHandler(routes.noErrorHandler()).process(exchange -> {
                attempts.incrementAndGet();
                throw new IOException("The destination is down");
            });
            routes.from(SLOW)
                    .process(exchange ->
                            assertThat(released.await(60, TimeUnit.SECONDS)).isTrue());
            routes.from("seda:queue?pollTimeout=20").to(FAILING);
            step.accept(routes.from(uri));
        });
    }

    @ParameterizedTest
    @MethodSource("completingEarly")
    void theRecordIsRemovedAlthoughTheDestinationHasNotAcceptedIt(Consumer<RouteDefinition> step) throws Exception {
        start(step);
        try {
            CamelRfidExtension.await()
                    .untilAsserted(() -> assertThat(reader.database()).isEmpty());
        } finally {
            released.countDown();
        }
    }

    @ParameterizedTest
    @MethodSource("waiting")
    void theFailureReachesTheConsumerAndTheRecordStays(Consumer<RouteDefinition> step) throws Exception {
        start(step);

        awaitUntil(() -> fixture.reportedFailures().size() >= 3 && attempts.get() > 0);
        assertThat(reader.database()).hasSize(2);
    }
}

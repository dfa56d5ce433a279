package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.MmFrames;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.service.ServiceHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that reads which arrive too late for a stopping Camel context are reported as dropped. */
class LateReadsAtContextStopTest {
    private static final int READS = 7;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader().readContinuously(true);
    private final AtomicInteger delivered = new AtomicInteger();

    private String source() {
        return fixture.serveTcp(reader) + "?source=push&exceptionHandler=#reported";
    }

    private long dropped() {
        return fixture.reportedFailures().stream()
                .filter(ReadsDroppedException.class::isInstance)
                .mapToLong(drop -> ((ReadsDroppedException) drop).count())
                .sum();
    }

    private void suspendThenSendThenStop() {
        awaitUntil(() -> reader.openLinks() == 1);
        reader.send(MmFrames.reads(0, 1));
        awaitUntil(() -> delivered.get() == 1);
        fixture.context().getShutdownStrategy().setTimeout(10);
        fixture.context().suspend();
        reader.send(MmFrames.reads(1, 1 + READS));
        fixture.context().stop();
        assertThat(fixture.context().getShutdownStrategy().isTimeoutOccurred()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct:next", "seda:next?pollTimeout=50"})
    void readsThatWouldContinueInASuspendedRouteAreReportedAsDropped(String next) throws Exception {
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.from(next).process(exchange -> delivered.incrementAndGet());
            builder.from(source()).to(next);
        });

        suspendThenSendThenStop();

        assertThat(dropped()).isEqualTo(READS);
    }

    @Test
    void readsAreDeliveredIfNoOtherRouteCouldReceiveThem() throws Exception {
        RouteBuilder.addRoutes(
                fixture.context(), builder -> builder.from(source()).process(exchange -> delivered.incrementAndGet()));

        suspendThenSendThenStop();

        assertThat(delivered).hasValue(1 + READS);
    }

    @Test
    void readsOnALinkThatAProducerKeepsOpenAreReported() throws Exception {
        String uri = fixture.serveTcp(reader);
        CountDownLatch release = new CountDownLatch(1);
        EventCollector route = fixture.consume(uri + "?source=push&exceptionHandler=#reported");
        RouteBuilder.addRoutes(
                fixture.context(),
                builder -> builder.from("timer:once?repeatCount=1&delay=0")
                        .to(uri + "?operation=info")
                        .process(exchange -> {
                            delivered.incrementAndGet();
                            assertThat(release.await(1, TimeUnit.MINUTES)).isTrue();
                        }));
        awaitUntil(() -> delivered.get() == 1);
        ShutdownAware consumer =
                (ShutdownAware) fixture.context().getRoute(route.routeId()).getConsumer();

        CompletableFuture<Void> stop = CompletableFuture.runAsync(fixture.context()::stop);
        // Wait until the consumer has unsubscribed from its reader, so that the reads sent next are too late for the
        // route. During a shutdown, calling getPendingExchangesSize() makes the consumer unsubscribe. The context is
        // still stopping at that point, because the test is blocking an exchange.
        awaitUntil(() -> ServiceHelper.isSuspended(consumer) && consumer.getPendingExchangesSize() == 0);
        reader.send(MmFrames.reads(0, READS));
        release.countDown();
        stop.get();

        assertThat(route.events().size() + dropped()).isEqualTo(READS);
    }
}

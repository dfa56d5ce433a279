package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ControllableSink;
import io.github.camelrfid.testing.EventCollector;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.support.ScheduledPollConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the scheduling of inventory polls. */
class PollTimingTest {
    private static final String READER = "rfid:soh:sim?ids=" + SGTIN;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Test
    void readersThatWaitForTheirPollHoldNoThread() {
        fixture.consume("rfid:soh:sim:first?initialDelay=3600000");
        Set<Thread> before = Thread.getAllStackTraces().keySet();

        for (int i = 0; i < 20; i++) {
            fixture.consume("rfid:soh:sim:first?initialDelay=3600000&readerName=door-" + i);
        }

        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .hasSizeLessThan(10);
        assertThat(Simulator.soh("first").requests(0x18)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void noPollRunsEarly(String fixedDelay) {
        List<Long> nanos = new CopyOnWriteArrayList<>();
        long start = System.nanoTime();

        fixture.consume(
                READER + "&initialDelay=300&delay=100&useFixedDelay=" + fixedDelay,
                route -> route.process(exchange -> nanos.add(System.nanoTime() - start)));

        awaitUntil(() -> nanos.size() >= 4);
        for (int i = 0; i < 4; i++) {
            assertThat(nanos.get(i)).isGreaterThanOrEqualTo(TimeUnit.MILLISECONDS.toNanos(300 + 100L * i));
        }
    }

    @Test
    void aRestartedRouteRunsRepeatCountPollsAgain() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        EventCollector collector = fixture.consume(
                READER + "&delay=0&repeatCount=3", route -> route.process(exchange -> reads.incrementAndGet()));
        awaitUntil(() -> !consumerOf(collector).isSchedulerStarted());

        fixture.context().getRouteController().stopRoute(collector.routeId());
        fixture.context().getRouteController().startRoute(collector.routeId());
        awaitUntil(() -> !consumerOf(collector).isSchedulerStarted());
        fixture.context().getRouteController().stopRoute(collector.routeId());

        assertThat(reads).hasValue(6);
    }

    @Test
    void aSuspendedRouteWithoutDelayPollsAgainWhenResumed() throws Exception {
        EventCollector collector = fixture.consume(READER + "&delay=0");
        fixture.suspend(collector).join();
        long polls = consumerOf(collector).getCounter();

        fixture.context().getRouteController().resumeRoute(collector.routeId());

        awaitUntil(() -> consumerOf(collector).getCounter() > polls + 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&useFixedDelay=false", "&scheduledExecutorService=#own"})
    void skippedPollsDoNotSpinWhenTheDelayIsZero(String options) {
        ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(1);
        fixture.closeAfterTest(own::shutdownNow);
        fixture.context().getRegistry().bind("own", own);
        ControllableSink stuck = new ControllableSink(ControllableSink.Action.HOLD);
        EventCollector collector =
                fixture.consume(READER + "&delay=0&queueSize=1&maxInFlight=1" + options, stuck::appendTo);
        awaitUntil(() -> stuck.heldCount() == 1 && fixture.healthDetail(collector, "queueDepth") == 1);

        long start = System.nanoTime();
        long before = consumerOf(collector).getCounter();
        awaitUntil(() -> consumerOf(collector).getCounter() > before + 100);
        long polls = consumerOf(collector).getCounter() - before;

        assertThat(polls).isLessThanOrEqualTo(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + 3);
        stuck.completeAll();
    }

    @Test
    void aCustomExecutorRunsThePolls() {
        ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(1);
        fixture.closeAfterTest(own::shutdownNow);
        fixture.context().getRegistry().bind("own", own);

        fixture.consume(READER + "&delay=0&scheduledExecutorService=#own").awaitFirst(SGTIN);

        awaitUntil(() -> own.getCompletedTaskCount() > 1);
    }

    private ScheduledPollConsumer consumerOf(EventCollector collector) {
        return (ScheduledPollConsumer)
                fixture.context().getRoute(collector.routeId()).getConsumer();
    }
}

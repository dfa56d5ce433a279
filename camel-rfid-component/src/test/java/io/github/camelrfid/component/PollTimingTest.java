package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Sink;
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

class PollTimingTest {
    private static final String READER = "rfid:soh:sim?ids=" + SGTIN;

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void readersThatWaitForTheirPollHoldNoThread() {
        rig.consume("rfid:soh:sim:first?initialDelay=3600000");
        Set<Thread> before = Thread.getAllStackTraces().keySet();

        for (int i = 0; i < 20; i++) {
            rig.consume("rfid:soh:sim:first?initialDelay=3600000&readerName=door-" + i);
        }

        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .hasSizeLessThan(10);
        assertThat(Simulator.soh("first").requests(0x18)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void noPollComesBeforeItsTime(String fixedDelay) {
        List<Long> nanos = new CopyOnWriteArrayList<>();
        long start = System.nanoTime();

        rig.consume(
                READER + "&initialDelay=300&delay=100&useFixedDelay=" + fixedDelay,
                route -> route.process(exchange -> nanos.add(System.nanoTime() - start)));

        until(() -> nanos.size() >= 4);
        for (int i = 0; i < 4; i++) {
            assertThat(nanos.get(i)).isGreaterThanOrEqualTo(TimeUnit.MILLISECONDS.toNanos(300 + 100L * i));
        }
    }

    @Test
    void aRouteThatIsStartedAgainRepeatsItsCount() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        Inbox inbox = rig.consume(
                READER + "&delay=0&repeatCount=3", route -> route.process(exchange -> reads.incrementAndGet()));
        until(() -> !consumerOf(inbox).isSchedulerStarted());

        rig.context().getRouteController().stopRoute(inbox.routeId());
        rig.context().getRouteController().startRoute(inbox.routeId());
        until(() -> !consumerOf(inbox).isSchedulerStarted());
        rig.context().getRouteController().stopRoute(inbox.routeId());

        assertThat(reads).hasValue(6);
    }

    @Test
    void aSuspendedRouteWithoutDelayPollsAgainWhenResumed() throws Exception {
        Inbox inbox = rig.consume(READER + "&delay=0");
        rig.suspend(inbox).join();
        long polls = consumerOf(inbox).getCounter();

        rig.context().getRouteController().resumeRoute(inbox.routeId());

        until(() -> consumerOf(inbox).getCounter() > polls + 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&useFixedDelay=false", "&scheduledExecutorService=#own"})
    void pollsThatAreLeftOutDoNotSpinWithoutDelay(String options) {
        ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(1);
        rig.own(own::shutdownNow);
        rig.context().getRegistry().bind("own", own);
        Sink stuck = new Sink(Sink.Verdict.HOLD);
        Inbox inbox = rig.consume(READER + "&delay=0&queueSize=1&maxInFlight=1" + options, stuck::endOf);
        until(() -> stuck.held() == 1 && rig.measure(inbox, "queueDepth") == 1);

        long start = System.nanoTime();
        long before = consumerOf(inbox).getCounter();
        until(() -> consumerOf(inbox).getCounter() > before + 100);
        long polls = consumerOf(inbox).getCounter() - before;

        assertThat(polls).isLessThanOrEqualTo(TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + 3);
        stuck.open();
    }

    @Test
    void aUsersExecutorRunsThePolls() {
        ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(1);
        rig.own(own::shutdownNow);
        rig.context().getRegistry().bind("own", own);

        rig.consume(READER + "&delay=0&scheduledExecutorService=#own").first(SGTIN);

        until(() -> own.getCompletedTaskCount() > 1);
    }

    private ScheduledPollConsumer consumerOf(Inbox inbox) {
        return (ScheduledPollConsumer) rig.context().getRoute(inbox.routeId()).getConsumer();
    }
}

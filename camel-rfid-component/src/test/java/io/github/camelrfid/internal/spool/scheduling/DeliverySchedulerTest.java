package io.github.camelrfid.internal.spool.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.BatchSpec;
import io.github.camelrfid.internal.spool.SpoolFixture;
import io.github.camelrfid.internal.spool.storage.DatabaseDuplicateState;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolReader;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the spool's delivery scheduler with a simulated clock. The scheduler's memory limit is very small, so most
 * waiting events do not fit into its in-memory queues and must be kept in its overflow index.
 */
class DeliverySchedulerTest {
    private static final long HEAP_BYTES = 256 << 10;
    private static final long SECOND = 1_000_000_000;
    private static final int MAX_IN_FLIGHT = 16;

    @TempDir
    Path folder;

    private final Map<Integer, Deque<Integer>> waiting = new HashMap<>();

    /** The events that are first in their tag's queue and have had no delivery attempt yet. */
    private final NavigableSet<Integer> untried = new TreeSet<>();

    private final List<Delivery> inFlight = new ArrayList<>();
    private final AtomicLong freeBytes = new AtomicLong(SpoolFixture.GIGABYTE);
    private SpoolDirectory directory;
    private SpoolReader reader;
    private DeliveryScheduler scheduler;
    private int events;
    private int retries;
    private long now;

    private void open(int count, IntUnaryOperator tags) throws InterruptedException {
        int[] tagOf = IntStream.range(0, count).map(tags).toArray();
        SpoolFixture.fill(folder, count, n -> tagOf[n]);
        for (int n = 0; n < count; n++) {
            waiting.computeIfAbsent(tagOf[n], tag -> new ArrayDeque<>()).add(n);
        }
        waiting.values().forEach(numbers -> untried.add(numbers.getFirst()));
        events = count;
        directory = SpoolDirectory.lock(new SpoolSpec(folder, SpoolFixture.GIGABYTE), path -> freeBytes.get());
        reader = new SpoolReader(directory);
        scheduler = new DeliveryScheduler(
                directory,
                reader,
                new DeliverySchedulerSettings(MAX_IN_FLIGHT, new BatchSpec(1, Duration.ZERO), false, HEAP_BYTES));
    }

    @AfterEach
    void close() {
        scheduler.close();
        reader.close();
        directory.close();
    }

    private static RfidEvent eventOf(Delivery delivery) {
        return EventDeserializer.event(delivery.events().get(0).body);
    }

    /** Starts the next delivery, if there is one, and checks that it respects the delivery order. */
    private Delivery start() {
        Delivery delivery = scheduler.next(events, now);
        while (delivery == null && scheduler.nextWakeUpNanos(events, now) <= now) {
            delivery = scheduler.next(events, now);
        }
        assertThat(scheduler.heapBytes()).isBetween(0L, 3 * HEAP_BYTES);
        if (delivery == null) {
            assertThat(untried.isEmpty() || freeBytes.get() == 0)
                    .as("no tag is held up")
                    .isTrue();
            return null;
        }
        RfidEvent event = eventOf(delivery);
        int number = SpoolFixture.numberOf(event);
        assertThat(number)
                .as("its tag's first")
                .isEqualTo(waiting.get(SpoolFixture.tagOf(event)).getFirst());
        assertThat(inFlight).noneMatch(other -> other.events().get(0).seq == number + 1);
        if (untried.contains(number)) {
            assertThat(number).as("the earliest that may start").isEqualTo(untried.pollFirst());
        } else {
            retries++;
        }
        inFlight.add(delivery);
        return delivery;
    }

    private void end(Delivery delivery, boolean succeeded) {
        inFlight.remove(delivery);
        if (succeeded) {
            scheduler.onSucceeded(delivery, now);
        } else {
            scheduler.onFailed(delivery, null, now);
        }
        int tag = SpoolFixture.tagOf(eventOf(delivery));
        if (succeeded) {
            waiting.get(tag).removeFirst();
            if (waiting.get(tag).isEmpty()) {
                waiting.remove(tag);
            } else {
                untried.add(waiting.get(tag).getFirst());
            }
        }
    }

    /** Simulates a synchronous route until {@code seconds} have passed or all events are delivered. */
    private void run(int seconds, IntPredicate tagSucceeds, long failureNanos) {
        long end = now + seconds * SECOND;
        while (now < end && !waiting.isEmpty()) {
            Delivery delivery = start();
            if (delivery == null) {
                now = Math.min(end, scheduler.nextWakeUpNanos(events, now));
            } else {
                boolean succeeds = tagSucceeds.test(SpoolFixture.tagOf(eventOf(delivery)));
                now += succeeds ? 1000 : failureNanos;
                end(delivery, succeeds);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"3,10", "40,50", "3000,0", "3000,60", "100000,75"})
    void startsTheEarliestEventOfAnUnblockedTagDespiteFailures(int tags, int failingPercent)
            throws InterruptedException {
        Random random = new Random(tags + failingPercent);
        open(8000, n -> random.nextInt(4) == 0 ? 0 : random.nextInt(tags));
        while (!waiting.isEmpty()) {
            boolean started = inFlight.size() < MAX_IN_FLIGHT && start() != null;
            if (inFlight.isEmpty()) {
                now = scheduler.nextWakeUpNanos(events, now);
                assertThat(now).isLessThan(EventQueueOverflowIndex.NEVER);
            } else if (!started || random.nextBoolean()) {
                now += random.nextInt(100_000);
                end(inFlight.get(random.nextInt(inFlight.size())), random.nextInt(100) >= failingPercent);
            }
        }
        assertThat(scheduler.heapBytes()).isZero();
        assertThat(directory.overflowIndex()).doesNotExist();
    }

    @Test
    void limitsTheRetryRateDuringAnOutageAndRecoversQuickly() throws InterruptedException {
        open(20_000, n -> n % 10_000);
        run(10, tag -> false, 1000);
        assertThat(untried).isEmpty();
        retries = 0;
        run(100, tag -> false, 1000);
        assertThat(retries).isBetween(1900, 2100);
        run(6, tag -> true, 0);
        assertThat(waiting).isEmpty();
    }

    @Test
    void retriesOfAFailingTagBackOffToSeconds() throws InterruptedException {
        open(10, n -> 0);
        run(1, tag -> false, 1000);
        assertThat(retries).isBetween(3, 4);
        run(9, tag -> false, 1000);
        retries = 0;
        run(100, tag -> false, 1000);
        assertThat(retries).isBetween(19, 41);
    }

    @Test
    void aTagThatFailedOnceDoesNotQueueBehindThoseThatAlwaysFail() throws InterruptedException {
        open(5000, n -> n);
        run(60, tag -> false, 1000);
        try (SpoolWriter writer = new SpoolWriter(directory)) {
            writer.commit(List.of(SpoolFixture.read(5000, events++)), DatabaseDuplicateState.NONE, List.of());
        }
        waiting.put(5000, new ArrayDeque<>(List.of(5000)));
        untried.add(5000);
        AtomicInteger tries = new AtomicInteger();
        run(1, tag -> tag == 5000 && tries.incrementAndGet() > 1, 1000);
        assertThat(waiting).hasSize(5000).doesNotContainKey(5000);
    }

    @Test
    void slowFailuresDoNotTakeAllOfASynchronousRoutesTime() throws InterruptedException {
        open(5000, n -> n);
        run(100, tag -> tag >= 10, 4 * SECOND);
        assertThat(waiting).hasSize(10);
    }

    @Test
    void hangingRetriesUseAtMostHalfOfMaxInFlight() throws InterruptedException {
        open(100, n -> n);
        run(1, tag -> false, 1000);
        now += 60 * SECOND;
        assertThat(Stream.generate(this::start).takeWhile(Objects::nonNull)).hasSize(MAX_IN_FLIGHT / 2);
    }

    @Test
    void deliversAllEventsWithoutDiskSpaceForTheOverflowIndex() throws InterruptedException {
        open(10_000, n -> n);
        freeBytes.set(0);
        run(10, tag -> false, 1000);
        assertThat(directory.overflowIndex()).doesNotExist();
        assertThat(untried).isNotEmpty();
        run(10, tag -> true, 0);
        assertThat(waiting).isEmpty();
    }
}

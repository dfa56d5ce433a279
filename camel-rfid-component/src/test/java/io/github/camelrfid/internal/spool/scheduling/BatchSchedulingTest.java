package io.github.camelrfid.internal.spool.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.delivery.buffer.BatchSpec;
import io.github.camelrfid.internal.spool.SpoolFixture;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolReader;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives the scheduler's batches with a simulated clock, and checks the order of each tag's events in every batch. */
@Tag("slow")
class BatchSchedulingTest {
    private static final long HEAP_BYTES = 256 << 10;
    private static final long MILLISECOND = 1_000_000;
    private static final long SECOND = 1000 * MILLISECOND;
    private static final int MAX_IN_FLIGHT = 4;

    @TempDir
    Path folder;

    /** For each tag, the sequence numbers of its events that have not been delivered successfully yet. */
    private final Map<Integer, TreeSet<Integer>> waiting = new HashMap<>();

    private final Set<Integer> tagsInFlight = new HashSet<>();
    private final List<Integer> sizes = new ArrayList<>();
    private SpoolDirectory directory;
    private SpoolReader reader;
    private DeliveryScheduler scheduler;
    private int[] tagOf;
    private long now;

    private void open(int count, IntUnaryOperator tags, int batchSize, Duration interval) throws InterruptedException {
        tagOf = IntStream.range(0, count).map(tags).toArray();
        SpoolFixture.fill(folder, count, n -> tagOf[n]);
        for (int n = 0; n < count; n++) {
            waiting.computeIfAbsent(tagOf[n], tag -> new TreeSet<>()).add(n);
        }
        directory = SpoolDirectory.lock(new SpoolSpec(folder, SpoolFixture.GIGABYTE), path -> SpoolFixture.GIGABYTE);
        reader = new SpoolReader(directory);
        scheduler = new DeliveryScheduler(
                directory,
                reader,
                new DeliverySchedulerSettings(MAX_IN_FLIGHT, new BatchSpec(batchSize, interval), true, HEAP_BYTES));
    }

    @AfterEach
    void close() {
        scheduler.close();
        reader.close();
        directory.close();
    }

    private static List<Integer> numbersOf(Delivery delivery) {
        return delivery.events().stream().map(event -> (int) event.seq - 1).toList();
    }

    private Delivery start() {
        Delivery delivery = scheduler.next(tagOf.length, now);
        for (int calls = 0; delivery == null && scheduler.nextWakeUpNanos(tagOf.length, now) <= now; calls++) {
            assertThat(calls).as("calls without a result").isLessThan(1000);
            delivery = scheduler.next(tagOf.length, now);
        }
        assertThat(scheduler.heapBytes()).isBetween(0L, 4 * HEAP_BYTES);
        if (delivery != null) {
            sizes.add(delivery.events().size());
            numbersOf(delivery).stream()
                    .collect(Collectors.groupingBy(n -> tagOf[n]))
                    .forEach((tag, numbers) -> {
                        assertThat(tagsInFlight.add(tag))
                                .as("the tag is in no other batch")
                                .isTrue();
                        assertThat(numbers)
                                .isEqualTo(waiting.get(tag).stream()
                                        .limit(numbers.size())
                                        .toList());
                    });
        }
        return delivery;
    }

    private void end(Delivery delivery, boolean succeeded, Duration retryAfter) {
        for (int n : numbersOf(delivery)) {
            tagsInFlight.remove(tagOf[n]);
            if (succeeded
                    && waiting.get(tagOf[n]).remove(n)
                    && waiting.get(tagOf[n]).isEmpty()) {
                waiting.remove(tagOf[n]);
            }
        }
        if (succeeded) {
            scheduler.onSucceeded(delivery, now);
        } else {
            scheduler.onFailed(delivery, retryAfter, now);
        }
    }

    /**
     * Simulates a synchronous route that needs one millisecond for each batch. The simulation ends after
     * {@code seconds}, or when all events are delivered.
     */
    private void run(int seconds, IntPredicate isBad, Duration retryAfter) {
        long end = now + seconds * SECOND;
        while (now < end && !waiting.isEmpty()) {
            Delivery delivery = start();
            if (delivery == null) {
                now = Math.min(end, scheduler.nextWakeUpNanos(tagOf.length, now));
            } else {
                now += MILLISECOND;
                end(delivery, numbersOf(delivery).stream().noneMatch(isBad::test), retryAfter);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1,30,100,0", "5,50,7,10", "300,10,500,0", "3000,40,64,10", "100000,60,1,0"})
    void everyEventIsDeliveredOnceAndInOrderDespiteFailures(
            int tags, int failingPercent, int batchSize, int intervalMillis) throws InterruptedException {
        Random random = new Random(tags);
        open(
                5000,
                n -> random.nextInt(4) == 0 ? 0 : random.nextInt(tags),
                batchSize,
                Duration.ofMillis(intervalMillis));
        List<Delivery> inFlight = new ArrayList<>();

        for (int step = 0; step < 1_000_000 && !waiting.isEmpty(); step++) {
            Delivery started = inFlight.size() < MAX_IN_FLIGHT ? start() : null;
            if (started != null) {
                inFlight.add(started);
            }
            if (inFlight.isEmpty()) {
                now = scheduler.nextWakeUpNanos(tagOf.length, now);
                assertThat(now).isLessThan(EventQueueOverflowIndex.NEVER);
            } else if (started == null || random.nextBoolean()) {
                now += random.nextInt(1_000_000);
                end(
                        inFlight.remove(random.nextInt(inFlight.size())),
                        random.nextInt(100) >= failingPercent,
                        random.nextInt(5) == 0 ? Duration.ZERO : null);
            }
        }

        assertThat(waiting).isEmpty();
        assertThat(sizes).allMatch(size -> size <= batchSize);
        assertThat(scheduler.heapBytes()).isZero();
    }

    @Test
    void aBacklogLeavesInFullBatchesThatSpanSeveralPages() throws InterruptedException {
        open(3500, n -> n % 3, 1000, Duration.ZERO);

        run(1, n -> false, null);

        assertThat(sizes).containsExactly(1000, 1000, 1000, 500);
    }

    @Test
    void aBatchEndsAtTheHeapLimit() throws InterruptedException {
        open(5000, n -> 0, 1_000_000, Duration.ZERO);

        run(1, n -> false, null);

        assertThat(waiting).isEmpty();
        assertThat(sizes.get(0)).isBetween(1500, 2500);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 123, 499})
    void aBadEventIsIsolatedWithinASecondAndBlocksOnlyItsTag(int bad) throws InterruptedException {
        open(5000, n -> n % 500, 500, Duration.ZERO);

        run(1, n -> n == bad, null);

        assertThat(waiting).containsOnlyKeys(bad);
        assertThat(sizes.subList(0, 3)).containsExactly(500, 500, 250);
        assertThat(sizes.subList(3, sizes.size())).contains(1, 500).hasSizeLessThan(60);
    }

    /**
     * A route to a destination such as Kafka has several batches in flight at once. The scheduler must find the one bad
     * event, although each failure of its batch is followed by successes of other batches.
     */
    @Test
    void aBadEventIsIsolatedWhileOtherBatchesSucceed() throws InterruptedException {
        open(20_000, n -> n, 64, Duration.ZERO);

        for (int round = 0; round < 25; round++) {
            List<Delivery> inFlight = Stream.generate(this::start)
                    .limit(MAX_IN_FLIGHT)
                    .filter(Objects::nonNull)
                    .toList();
            now += MILLISECOND;
            inFlight.forEach(delivery -> end(delivery, !numbersOf(delivery).contains(20), null));
        }

        assertThat(waiting.keySet()).filteredOn(tag -> tag < 64).containsExactly(20);
    }

    @Test
    void manyBadTagsDoNotHoldUpTheOthers() throws InterruptedException {
        open(2000, n -> n, 100, Duration.ZERO);

        run(5, n -> n % 10 == 0, null);

        assertThat(waiting.keySet()).hasSize(200).allMatch(tag -> tag % 10 == 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 500})
    void aDeadDestinationDoesNotGetARequestForEachTag(int batchSize) throws InterruptedException {
        open(5000, n -> n, batchSize, Duration.ZERO);

        run(30, n -> true, null);
        assertThat(sizes).hasSizeBetween(30, 500);

        run(15, n -> false, null);
        assertThat(waiting).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0,120,250", "60,10,10"})
    void aReportedOutageIsProbedWithOneWholeBatchAtATime(int retryAfterSeconds, int fewest, int most)
            throws InterruptedException {
        open(5000, n -> n, 500, Duration.ZERO);

        run(600, n -> true, Duration.ofSeconds(retryAfterSeconds));
        assertThat(sizes).hasSizeBetween(fewest, most).containsOnly(500);

        now = scheduler.nextWakeUpNanos(tagOf.length, now);
        Delivery probe = start();
        assertThat(start()).isNull();
        end(probe, true, null);
        run(1, n -> false, null);
        assertThat(waiting).isEmpty();
    }
}

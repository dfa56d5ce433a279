package io.github.camelrfid.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.RfidEvent;
import java.nio.file.Path;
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

/** Drives the schedule by a clock of its own, with so little heap that most events pass through the sidings. */
class ScheduleTest {
    private static final long HEAP_BYTES = 256 << 10;
    private static final long SECOND = 1_000_000_000;
    private static final int MAX_IN_FLIGHT = 16;

    @TempDir
    Path folder;

    private final Map<Integer, Deque<Integer>> waiting = new HashMap<>();

    /** The first event of each tag, if it has not been tried. */
    private final NavigableSet<Integer> untried = new TreeSet<>();

    private final List<Schedule.Start> inFlight = new ArrayList<>();
    private final AtomicLong freeBytes = new AtomicLong(Bench.GIGABYTE);
    private SpoolDirectory directory;
    private EventRows rows;
    private Schedule schedule;
    private int events;
    private int retries;
    private long now;

    private void open(int count, IntUnaryOperator tags) throws InterruptedException {
        int[] tagOf = IntStream.range(0, count).map(tags).toArray();
        Bench.fill(folder, count, n -> tagOf[n]);
        for (int n = 0; n < count; n++) {
            waiting.computeIfAbsent(tagOf[n], tag -> new ArrayDeque<>()).add(n);
        }
        waiting.values().forEach(lane -> untried.add(lane.getFirst()));
        events = count;
        directory = SpoolDirectory.lock(new SpoolSpec(folder, Bench.GIGABYTE), path -> freeBytes.get());
        rows = new EventRows(directory);
        schedule = new Schedule(directory, rows, MAX_IN_FLIGHT, HEAP_BYTES);
    }

    @AfterEach
    void close() {
        schedule.close();
        rows.close();
        directory.close();
    }

    private static RfidEvent eventOf(Schedule.Start start) {
        return BodyReader.event(start.event().body);
    }

    /** Starts what may start now, if anything, and holds it against the rule. */
    private Schedule.Start start() {
        Schedule.Start start = schedule.next(events, now);
        while (start == null && schedule.nextChance(events, now) <= now) {
            start = schedule.next(events, now);
        }
        assertThat(schedule.heapBytes()).isBetween(0L, 3 * HEAP_BYTES);
        if (start == null) {
            assertThat(untried.isEmpty() || freeBytes.get() == 0)
                    .as("no tag is held up")
                    .isTrue();
            return null;
        }
        RfidEvent event = eventOf(start);
        int number = Bench.numberOf(event);
        assertThat(number)
                .as("its tag's first")
                .isEqualTo(waiting.get(Bench.tagOf(event)).getFirst());
        assertThat(inFlight).noneMatch(other -> other.event().seq == number + 1);
        if (untried.contains(number)) {
            assertThat(number).as("the earliest that may start").isEqualTo(untried.pollFirst());
        } else {
            retries++;
        }
        inFlight.add(start);
        return start;
    }

    private void end(Schedule.Start start, boolean succeeded) {
        inFlight.remove(start);
        schedule.ended(start, succeeded, now);
        int tag = Bench.tagOf(eventOf(start));
        if (succeeded) {
            waiting.get(tag).removeFirst();
            if (waiting.get(tag).isEmpty()) {
                waiting.remove(tag);
            } else {
                untried.add(waiting.get(tag).getFirst());
            }
        }
    }

    /** Runs a synchronous route until so many seconds have passed, or nothing is left. */
    private void run(int seconds, IntPredicate tagSucceeds, long failureNanos) {
        long end = now + seconds * SECOND;
        while (now < end && !waiting.isEmpty()) {
            Schedule.Start start = start();
            if (start == null) {
                now = Math.min(end, schedule.nextChance(events, now));
            } else {
                boolean succeeds = tagSucceeds.test(Bench.tagOf(eventOf(start)));
                now += succeeds ? 1000 : failureNanos;
                end(start, succeeds);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"3,10", "40,50", "3000,0", "3000,60", "100000,75"})
    void theEarliestEventOfAFreeTagStartsWhateverFails(int tags, int failingPercent) throws InterruptedException {
        Random random = new Random(tags + failingPercent);
        open(8000, n -> random.nextInt(4) == 0 ? 0 : random.nextInt(tags));
        while (!waiting.isEmpty()) {
            boolean started = inFlight.size() < MAX_IN_FLIGHT && start() != null;
            if (inFlight.isEmpty()) {
                now = schedule.nextChance(events, now);
                assertThat(now).isLessThan(Sidings.NEVER);
            } else if (!started || random.nextBoolean()) {
                now += random.nextInt(100_000);
                end(inFlight.get(random.nextInt(inFlight.size())), random.nextInt(100) >= failingPercent);
            }
        }
        assertThat(schedule.heapBytes()).isZero();
        assertThat(directory.sidings()).doesNotExist();
    }

    @Test
    void aDeadSinkIsAskedSeldomHoweverManyTagsWaitAndItsRecoveryIsFoundAtOnce() throws InterruptedException {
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
    void aFailingTagBacksOffToSeconds() throws InterruptedException {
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
        try (EventTable table = new EventTable(directory)) {
            table.commit(List.of(Bench.read(5000, events++)), List.of());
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
    void retriesThatHangLeaveExchangesToOtherTags() throws InterruptedException {
        open(100, n -> n);
        run(1, tag -> false, 1000);
        now += 60 * SECOND;
        assertThat(Stream.generate(this::start).takeWhile(Objects::nonNull)).hasSize(MAX_IN_FLIGHT / 2);
    }

    @Test
    void withNoDiskForSidingsItWaitsAndStillEmptiesTheSpool() throws InterruptedException {
        open(10_000, n -> n);
        freeBytes.set(0);
        run(10, tag -> false, 1000);
        assertThat(directory.sidings()).doesNotExist();
        assertThat(untried).isNotEmpty();
        run(10, tag -> true, 0);
        assertThat(waiting).isEmpty();
    }
}

package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.Bench.GIGABYTE;
import static io.github.camelrfid.internal.spool.Bench.reads;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    private static final long MEGABYTE = 1 << 20;

    @TempDir
    Path folder;

    @Test
    void aRestartDeliversInTheSpoolsOrderWhateverWasPassedOverBefore() throws InterruptedException {
        List<TagEvent> events = reads(0, 60_000, n -> n % 3 == 0 ? 0 : n % 25_000);
        try (Bench bench = Bench.failing(folder, GIGABYTE)) {
            bench.commit(events);
            until(() -> Files.exists(folder.resolve("sidings.tmp")));
        }
        assertThat(Bench.drain(folder)).isEqualTo(events);
        assertThat(Bench.drain(folder)).isEmpty();
    }

    @Test
    void whatWasCompletedIsNotRepeatedAfterAStop() throws InterruptedException {
        List<TagEvent> events = reads(0, 1000, n -> n % 10);
        AtomicInteger done = new AtomicInteger();
        try (Bench bench = new Bench(folder, GIGABYTE, (event, completion) -> {
            if (Bench.tagOf(event) != 7) {
                completion.done(true);
                done.incrementAndGet();
            }
        })) {
            bench.spool.add(events);
            until(() -> done.get() == 900);
        }
        assertThat(Bench.drain(folder))
                .isEqualTo(
                        events.stream().filter(event -> Bench.tagOf(event) == 7).toList());
    }

    @Test
    void aReadersRoundsKeepTheirOrderAndHoldUpNeitherAnotherReadersNorLinkEvents() throws InterruptedException {
        Instant time = Instant.now();
        List<TagEvent> tags = reads(0, 3, n -> n);
        List<RfidEvent> events = List.of(
                TagRound.of(tags, false, "a", time),
                TagRound.of(List.of(), false, "a", time),
                LinkEvent.down("unplugged", "b", time),
                LinkEvent.up("b", time),
                TagRound.of(tags, false, "b", time),
                LinkEvent.up("a", time));
        Queue<RfidEvent> started = new ConcurrentLinkedQueue<>();
        try (Bench bench = new Bench(folder, GIGABYTE, (event, completion) -> started.add(event))) {
            bench.commit(events);
            until(() -> started.contains(events.get(5)));
            assertThat(started).containsExactly(events.get(0), events.get(2), events.get(4), events.get(5));
            assertThat(bench.stored().depth()).isEqualTo(10);
        }
    }

    @Test
    void aFullSpoolHoldsBackThenDropsWithAnExactCountAndGoesOnWhenItHasRoom() {
        try (Bench bench = Bench.failing(folder, MEGABYTE)) {
            int sent = 0;
            for (; bench.stored().fault() == null; sent += 1000) {
                bench.spool.add(reads(sent, sent + 1000, n -> n % 5));
                until(() -> bench.spool.depth() == 0 || bench.stored().fault() != null);
            }
            until(bench.spool::full);
            assertThat(bench.stored().fault()).contains(folder.toString(), "is full", "spoolMaxMegabytes");
            assertThat(bench.stored().depth()).isBetween(15_000L, 19_000L);
            assertThat(Bench.bytesIn(folder)).isLessThan(MEGABYTE * 3 / 2);

            bench.spool.add(reads(sent, 50_000, n -> n % 5));
            long kept = bench.stored().depth() + Bench.LIMITS.droppingFrom();
            until(() -> bench.reportedDrops() == 50_000 - kept);
            assertThat(bench.reported).anyMatch(failure -> failure.getMessage().matches("Dropped .* is full.*"));

            bench.completeAll();
            bench.awaitEmpty();
            assertThat(bench.completed.stream()
                            .mapToInt(Bench::numberOf)
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, (int) kept).toArray());
            until(() -> bench.roomCalls.get() > 0
                    && !bench.spool.full()
                    && bench.stored().fault() == null);
        }
    }

    @Test
    void aBurstFarPastTheQueuesSizeIsKeptWhileTheSpoolHasRoom() {
        try (Bench bench = new Bench(folder, GIGABYTE)) {
            bench.spool.add(reads(0, 60_000, n -> n));
            until(() -> bench.stored().depth() == 60_000);
        }
    }

    @Test
    void aFullDiskSecuresNothingAndLosesNothingAtAStop() throws InterruptedException {
        List<TagEvent> pushed = reads(0, 100, n -> n);
        try (Bench bench = new Bench(folder, GIGABYTE)) {
            bench.freeBytes.set(MEGABYTE);
            bench.spool.add(pushed);
            until(bench.spool::full);
            assertThat(bench.stored().fault()).contains("disk is full");
            assertThat(bench.spool.secure(reads(100, 200, n -> n), () -> false)).isZero();
            assertThat(bench.spool.depth()).isEqualTo(100);
        }
        assertThat(Bench.drain(folder)).isEqualTo(pushed);
    }

    @Test
    void aCommitThatFailsIsTriedAgain() {
        List<TagEvent> events = reads(0, 100, n -> n);
        try (Bench bench = new Bench(folder, GIGABYTE)) {
            bench.completeAll();
            try (Sql other = Sql.writing(folder.resolve("spool.db"))) {
                other.script("PRAGMA busy_timeout = 60000; BEGIN IMMEDIATE");
                bench.spool.add(events);
                until(() -> bench.spool.full() && !bench.reported.isEmpty());
                assertThat(bench.completed).isEmpty();
            }
            bench.awaitEmpty();
            assertThat(bench.completed).containsExactlyElementsOf(events);
            until(() -> bench.stored().fault() == null);
            assertThat(bench.reported).singleElement().asString().contains("locked");
        }
    }

    @Test
    void whatCannotBeWrittenAtAStopIsReported() {
        Bench bench = new Bench(folder, GIGABYTE);
        try (Sql other = Sql.writing(folder.resolve("spool.db"));
                bench) {
            other.script("PRAGMA busy_timeout = 60000; BEGIN IMMEDIATE");
            bench.spool.add(reads(0, 100, n -> n));
        }
        assertThat(bench.reportedDrops()).isEqualTo(100);
    }

    @Test
    void sidingsThatCannotBeWrittenCostNoEventAndNoOrder() throws Exception {
        List<TagEvent> events = reads(0, 40_000, n -> 0);
        try (Bench bench = Bench.failing(folder, GIGABYTE)) {
            Path obstacle = Files.createDirectories(folder.resolve("sidings.tmp/obstacle"));
            bench.commit(events);
            until(() -> bench.stored().fault() != null);
            Files.delete(obstacle);
            bench.completeAll();
            bench.awaitEmpty();
            assertThat(List.copyOf(bench.completed)).isEqualTo(events);
            assertThat(bench.stored().fault()).isNull();
        }
    }

    @Test
    void spaceIsGivenBackAlsoAroundATagThatAlwaysFails() throws InterruptedException {
        Bench.fill(folder, 100_000, n -> n % 200);
        assertThat(Bench.bytesIn(folder)).isBetween(5 * MEGABYTE, 7 * MEGABYTE);
        try (Bench bench = new Bench(folder, GIGABYTE, (event, end) -> end.done(Bench.tagOf(event) != 0))) {
            until(() -> bench.stored().depth() == 500);
            until(() -> Bench.bytesIn(folder) < MEGABYTE / 2);
        }
    }

    @Test
    void aPauseStartsNothingAndStillCommits() throws InterruptedException {
        try (Bench bench = new Bench(folder, GIGABYTE)) {
            bench.completeAll();
            bench.spool.pause();
            until(() -> bench.spool.pending() == 0);
            bench.commit(reads(0, 10, n -> n));
            bench.commit(reads(10, 20, n -> n));
            assertThat(bench.completed).isEmpty();
            bench.spool.resume();
            until(() -> bench.completed.size() == 20);
        }
    }
}

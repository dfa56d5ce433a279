package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.SpoolFixture.GIGABYTE;
import static io.github.camelrfid.internal.spool.SpoolFixture.reads;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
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
    void deliversDeferredEventsInOrderAfterARestart() throws InterruptedException {
        List<TagEvent> events = reads(0, 60_000, n -> n % 3 == 0 ? 0 : n % 25_000);
        try (SpoolFixture fixture = SpoolFixture.failing(folder, GIGABYTE)) {
            fixture.commit(events);
            awaitUntil(() -> Files.exists(folder.resolve("sidings.tmp")));
        }
        assertThat(SpoolFixture.drain(folder)).isEqualTo(events);
        assertThat(SpoolFixture.drain(folder)).isEmpty();
    }

    @Test
    void completedEventsAreNotRedeliveredAfterAStop() throws InterruptedException {
        List<TagEvent> events = reads(0, 1000, n -> n % 10);
        AtomicInteger done = new AtomicInteger();
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE, (event, completion) -> {
            if (SpoolFixture.tagOf(event) != 7) {
                completion.done(true);
                done.incrementAndGet();
            }
        })) {
            fixture.spool.add(events);
            awaitUntil(() -> done.get() == 900);
        }
        assertThat(SpoolFixture.drain(folder))
                .isEqualTo(events.stream()
                        .filter(event -> SpoolFixture.tagOf(event) == 7)
                        .toList());
    }

    @Test
    void ordersRoundsAndLinkEventsSeparatelyForEachReader() throws InterruptedException {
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
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE, (event, completion) -> started.add(event))) {
            fixture.commit(events);
            awaitUntil(() -> started.contains(events.get(5)));
            assertThat(started).containsExactly(events.get(0), events.get(2), events.get(4), events.get(5));
            assertThat(fixture.stored().depth()).isEqualTo(10);
        }
    }

    @Test
    void aFullSpoolAppliesBackPressureCountsDropsAndRecovers() {
        try (SpoolFixture fixture = SpoolFixture.failing(folder, MEGABYTE)) {
            int sent = 0;
            for (; fixture.stored().fault() == null; sent += 1000) {
                fixture.spool.add(reads(sent, sent + 1000, n -> n % 5));
                awaitUntil(() -> fixture.spool.depth() == 0 || fixture.stored().fault() != null);
            }
            awaitUntil(fixture.spool::isFull);
            assertThat(fixture.stored().fault()).contains(folder.toString(), "is full", "spoolMaxMegabytes");
            assertThat(fixture.stored().depth()).isBetween(15_000L, 19_000L);
            assertThat(SpoolFixture.bytesIn(folder)).isLessThan(MEGABYTE * 3 / 2);

            fixture.spool.add(reads(sent, 50_000, n -> n % 5));
            long kept = fixture.stored().depth() + SpoolFixture.LIMITS.dropThreshold();
            awaitUntil(() -> fixture.reportedDrops() == 50_000 - kept);
            assertThat(fixture.reported)
                    .anyMatch(failure -> failure.getMessage().matches("Dropped .* is full.*"));

            fixture.completeAll();
            fixture.awaitEmpty();
            assertThat(fixture.completed.stream()
                            .mapToInt(SpoolFixture::numberOf)
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, (int) kept).toArray());
            awaitUntil(() -> fixture.capacityCalls.get() > 0
                    && !fixture.spool.isFull()
                    && fixture.stored().fault() == null);
        }
    }

    @Test
    void keepsABurstLargerThanQueueSizeWhileTheSpoolHasSpace() {
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.spool.add(reads(0, 60_000, n -> n));
            awaitUntil(() -> fixture.stored().depth() == 60_000);
        }
    }

    @Test
    void aFullDiskRefusesPersistButKeepsQueuedEventsAtStop() throws InterruptedException {
        List<TagEvent> pushed = reads(0, 100, n -> n);
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.freeBytes.set(MEGABYTE);
            fixture.spool.add(pushed);
            awaitUntil(fixture.spool::isFull);
            assertThat(fixture.stored().fault()).contains("disk is full");
            assertThat(fixture.spool.persist(reads(100, 200, n -> n), () -> false))
                    .isZero();
            assertThat(fixture.spool.depth()).isEqualTo(100);
        }
        assertThat(SpoolFixture.drain(folder)).isEqualTo(pushed);
    }

    @Test
    void aCommitThatFailsIsTriedAgain() {
        List<TagEvent> events = reads(0, 100, n -> n);
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.completeAll();
            try (SqliteConnection other = SqliteConnection.openForWriting(folder.resolve("spool.db"))) {
                other.executeScript("PRAGMA busy_timeout = 60000; BEGIN IMMEDIATE");
                fixture.spool.add(events);
                awaitUntil(() -> fixture.spool.isFull() && !fixture.reported.isEmpty());
                assertThat(fixture.completed).isEmpty();
            }
            fixture.awaitEmpty();
            assertThat(fixture.completed).containsExactlyElementsOf(events);
            awaitUntil(() -> fixture.stored().fault() == null);
            assertThat(fixture.reported).singleElement().asString().contains("locked");
        }
    }

    @Test
    void reportsEventsThatCannotBeWrittenAtStop() {
        SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE);
        try (SqliteConnection other = SqliteConnection.openForWriting(folder.resolve("spool.db"));
                fixture) {
            other.executeScript("PRAGMA busy_timeout = 60000; BEGIN IMMEDIATE");
            fixture.spool.add(reads(0, 100, n -> n));
        }
        assertThat(fixture.reportedDrops()).isEqualTo(100);
    }

    @Test
    void anUnwritableOverflowIndexLosesNoEventAndKeepsTheOrder() throws Exception {
        List<TagEvent> events = reads(0, 40_000, n -> 0);
        try (SpoolFixture fixture = SpoolFixture.failing(folder, GIGABYTE)) {
            Path obstacle = Files.createDirectories(folder.resolve("sidings.tmp/obstacle"));
            fixture.commit(events);
            awaitUntil(() -> fixture.stored().fault() != null);
            Files.delete(obstacle);
            fixture.completeAll();
            fixture.awaitEmpty();
            assertThat(List.copyOf(fixture.completed)).isEqualTo(events);
            assertThat(fixture.stored().fault()).isNull();
        }
    }

    @Test
    void releasesDiskSpaceEvenIfOneTagAlwaysFails() throws InterruptedException {
        SpoolFixture.fill(folder, 100_000, n -> n % 200);
        assertThat(SpoolFixture.bytesIn(folder)).isBetween(5 * MEGABYTE, 7 * MEGABYTE);
        try (SpoolFixture fixture =
                new SpoolFixture(folder, GIGABYTE, (event, end) -> end.done(SpoolFixture.tagOf(event) != 0))) {
            awaitUntil(() -> fixture.stored().depth() == 500);
            awaitUntil(() -> SpoolFixture.bytesIn(folder) < MEGABYTE / 2);
        }
    }

    @Test
    void aPausedSpoolCommitsButDoesNotDeliver() throws InterruptedException {
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.completeAll();
            fixture.spool.pause();
            awaitUntil(() -> fixture.spool.pendingExchanges() == 0);
            fixture.commit(reads(0, 10, n -> n));
            fixture.commit(reads(10, 20, n -> n));
            assertThat(fixture.completed).isEmpty();
            fixture.spool.resume();
            awaitUntil(() -> fixture.completed.size() == 20);
        }
    }
}

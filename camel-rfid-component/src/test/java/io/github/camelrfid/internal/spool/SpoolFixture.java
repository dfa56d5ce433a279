package io.github.camelrfid.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Runs a real spool with a scripted route and a simulated amount of free disk space. */
public final class SpoolFixture implements EventDispatcher, AutoCloseable {
    static final QueueLimits LIMITS = new QueueLimits(10_000, 1024);
    public static final long GIGABYTE = 1 << 30;

    final Queue<Exception> reported = new ConcurrentLinkedQueue<>();
    final Queue<RfidEvent> completed = new ConcurrentLinkedQueue<>();
    final AtomicLong freeBytes = new AtomicLong(GIGABYTE);
    final AtomicInteger capacityCalls = new AtomicInteger();

    final Spool spool;
    volatile BiConsumer<RfidEvent, CompletionCallback> route;
    private final SharedThreads threads = new SharedThreads(name -> Executors.defaultThreadFactory(), () -> null);

    /** Opens a spool whose route never completes an exchange. */
    SpoolFixture(Path folder, long maxBytes) {
        this(folder, maxBytes, (event, completion) -> {});
    }

    SpoolFixture(Path folder, long maxBytes, BiConsumer<RfidEvent, CompletionCallback> route) {
        this.route = route;
        try {
            spool = Spool.open(
                    SpoolDirectory.lock(new SpoolSpec(folder, maxBytes), path -> freeBytes.get()),
                    LIMITS,
                    threads.workers(),
                    this,
                    new DroppedEventReporter(threads, this));
        } catch (RuntimeException e) {
            threads.close();
            throw e;
        }
    }

    static SpoolFixture failing(Path folder, long maxBytes) {
        return new SpoolFixture(folder, maxBytes, (event, completion) -> completion.done(false));
    }

    /** Returns a read whose time encodes {@code number}, so that a test can check the delivery order. */
    public static TagEvent read(int tag, long number) {
        byte[] id = ByteBuffer.allocate(12).putInt(0x3034257B).putLong(tag).array();
        return TagEvent.of(
                new TagRead(TagType.GEN2, TagId.of(id), 0x3000, 1, -55, null),
                "dock-1",
                Instant.ofEpochMilli(1_800_000_000_000L + number));
    }

    public static int tagOf(RfidEvent event) {
        return ByteBuffer.wrap(((TagEvent) event).tagId().bytes()).getInt(8);
    }

    public static int numberOf(RfidEvent event) {
        return (int) (event.time().toEpochMilli() - 1_800_000_000_000L);
    }

    static List<TagEvent> reads(int from, int to, IntUnaryOperator tags) {
        return IntStream.range(from, to)
                .mapToObj(n -> read(tags.applyAsInt(n), n))
                .toList();
    }

    /** Writes events to a spool and closes it. {@code tags} maps each event's number to its tag. */
    public static void fill(Path folder, int events, IntUnaryOperator tags) throws InterruptedException {
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.spool.pause();
            for (int from = 0; from < events; from += 5000) {
                fixture.commit(reads(from, Math.min(events, from + 5000), tags));
            }
        }
    }

    /** Opens a spool, and returns all events that it delivers. */
    static List<RfidEvent> drain(Path folder) {
        Queue<RfidEvent> events = new ConcurrentLinkedQueue<>();
        try (SpoolFixture fixture =
                new SpoolFixture(folder, GIGABYTE, (event, completion) -> completion.done(events.add(event)))) {
            fixture.awaitEmpty();
        }
        return List.copyOf(events);
    }

    static long bytesIn(Path folder) {
        return Arrays.stream(folder.toFile().listFiles())
                .mapToLong(File::length)
                .sum();
    }

    void commit(List<? extends RfidEvent> events) throws InterruptedException {
        assertThat(spool.persist(events, () -> false)).isEqualTo(events.size());
    }

    void completeAll() {
        route = (event, completion) -> completion.done(completed.add(event));
    }

    EventBuffer.SpoolStats stored() {
        return spool.spoolStats().orElseThrow();
    }

    void awaitEmpty() {
        CamelRfidExtension.awaitUntil(() -> spool.depth() == 0 && stored().depth() == 0);
    }

    long reportedDrops() {
        return reported.stream()
                .mapToLong(failure -> failure instanceof ReadsDroppedException dropped ? dropped.count() : 0)
                .sum();
    }

    @Override
    public void deliver(RfidEvent event, CompletionCallback completion) {
        route.accept(event, completion);
    }

    @Override
    public void deliverBatch(List<RfidEvent> events, List<ChangeJournal> journals, CompletionCallback completion) {
        throw new AssertionError("This spool has no batches");
    }

    @Override
    public void reportFailure(Exception failure) {
        reported.add(failure);
    }

    @Override
    public void onCapacityAvailable() {
        capacityCalls.incrementAndGet();
    }

    @Override
    public void close() {
        spool.close(Duration.ZERO);
        threads.close();
    }
}

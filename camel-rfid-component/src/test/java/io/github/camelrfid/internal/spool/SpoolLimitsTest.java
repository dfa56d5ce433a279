package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.SpoolFixture.GIGABYTE;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests spools with very large backlogs. Each spool runs in a JVM whose heap is too small to hold the backlog. */
@Tag("slow")
class SpoolLimitsTest {
    private static final int MILLION = 1_000_000;
    private static final int HEAP_MEGABYTES = 32;

    @TempDir
    Path folder;

    /**
     * Measures the cost as the number of bytes read and written, because that number does not depend on the machine's
     * load. Elapsed times are printed but not checked.
     */
    @Test
    @EnabledOnOs(OS.LINUX)
    void openingCostIsConstantAndDrainingCostIsLinearInTheBacklog() throws Exception {
        try (ChildJvm child = new ChildJvm(folder, HEAP_MEGABYTES, BacklogSizesMain.class, folder)) {
            ToDoubleFunction<String> bytes =
                    what -> Double.parseDouble(child.awaitLine(what + ":").split(" ", 2)[0]);
            assertThat(bytes.applyAsDouble("open 1000000")).isLessThan(bytes.applyAsDouble("open 0") + 100_000);
            assertThat(bytes.applyAsDouble("drain 1000000")).isLessThan(2 * 10 * bytes.applyAsDouble("drain 100000"));
            child.finish();
            System.out.println(child.output());
        }
    }

    static final class BacklogSizesMain {
        public static void main(String[] arguments) throws Exception {
            // The first size, 20,000 events, is a warm-up that loads the classes.
            for (int events : new int[] {20_000, 0, MILLION / 10, MILLION}) {
                Path spool = Path.of(arguments[0], "spool-" + events);
                SpoolFixture.fill(spool, events, n -> n);
                long bytes = bytesMoved();
                long start = System.nanoTime();
                CountDownLatch left = new CountDownLatch(events);
                CompletableFuture<Void> opened = new CompletableFuture<>();
                try (SpoolFixture fixture = new SpoolFixture(spool, GIGABYTE, (event, completion) -> {
                    opened.join();
                    completion.done(true);
                    left.countDown();
                })) {
                    printCost("open " + events, bytes, start);
                    opened.complete(null);
                    left.await();
                    fixture.awaitEmpty();
                    printCost("drain " + events, bytes, start);
                }
            }
        }

        private static void printCost(String what, long bytes, long start) throws IOException {
            long millis = (System.nanoTime() - start) / MILLION;
            System.out.println(what + ": " + (bytesMoved() - bytes) + " bytes, " + millis + " ms");
        }

        private static long bytesMoved() throws IOException {
            return Files.readAllLines(Path.of("/proc/self/io")).stream()
                    .filter(line -> line.matches("[rw]char: .*"))
                    .mapToLong(line -> Long.parseLong(line.substring("rchar: ".length())))
                    .sum();
        }
    }

    @ParameterizedTest
    @CsvSource({"1000000,1", "200000,200000"})
    void failingEventsDoNotBlockAnotherTag(int events, int tags) throws Exception {
        try (ChildJvm child =
                new ChildJvm(folder, HEAP_MEGABYTES, FailingTagsMain.class, folder.resolve("spool"), events, tags)) {
            assertThat(child.awaitLine("passed:")).isEqualTo(String.valueOf(events));
            assertThat(child.awaitLine("delivered in order:")).isEqualTo(String.valueOf(events));
            child.finish();
        }
    }

    /**
     * Checks that events whose delivery fails do not block the events of other tags. The spool's last event is the only
     * event of its tag. All other deliveries fail until the spool has delivered that last event.
     */
    static final class FailingTagsMain {
        public static void main(String[] arguments) throws Exception {
            int events = Integer.parseInt(arguments[1]);
            int tags = Integer.parseInt(arguments[2]);
            Path spool = Path.of(arguments[0]);
            SpoolFixture.fill(spool, events + 1, n -> n == events ? tags : n % tags);
            int[] counts = new int[tags];
            AtomicBoolean passed = new AtomicBoolean();
            AtomicInteger inOrder = new AtomicInteger();
            try (SpoolFixture fixture = new SpoolFixture(spool, GIGABYTE, (event, completion) -> {
                int tag = SpoolFixture.tagOf(event);
                if (tag == tags) {
                    System.out.println("passed: " + SpoolFixture.numberOf(event));
                    passed.set(true);
                } else if (passed.get() && SpoolFixture.numberOf(event) == tag + tags * counts[tag]++) {
                    inOrder.incrementAndGet();
                }
                completion.done(passed.get());
            })) {
                CamelRfidExtension.await()
                        .atMost(Duration.ofMinutes(2))
                        .until(() -> fixture.stored().depth() == 0);
            }
            System.out.println("delivered in order: " + inOrder);
        }
    }

    /** A file size limit makes writes to the database and its log fail as they do on a full disk. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aDiskThatRefusesWritesStillDeliversAndRecovers() throws Exception {
        List<String> limited = List.of("prlimit", "--fsize=3000000:unlimited");
        try (ChildJvm child =
                new ChildJvm(folder, limited, HEAP_MEGABYTES, FullDiskMain.class, folder.resolve("spool"))) {
            assertThat(child.awaitLine("fault:")).contains("cannot use spool.db", "free space");
            String committed = child.awaitLine("committed:");
            assertThat(child.awaitLine("delivered:")).isEqualTo(committed);
            Process lift =
                    new ProcessBuilder("prlimit", "--pid", String.valueOf(child.pid()), "--fsize=unlimited").start();
            assertThat(lift.waitFor()).isZero();
            assertThat(child.awaitLine("recovered:")).isEqualTo(committed);
            child.finish();
        }
    }

    static final class FullDiskMain {
        public static void main(String[] arguments) throws Exception {
            AtomicInteger delivered = new AtomicInteger();
            try (SpoolFixture fixture = SpoolFixture.failing(Path.of(arguments[0]), 8 << 20)) {
                fixture.spool.pause();
                int count = 0;
                while (fixture.spool.persist(SpoolFixture.reads(count, count + 1000, n -> n), () -> false) > 0) {
                    count += 1000;
                }
                int committed = count;
                awaitUntil(() -> !fixture.reported.isEmpty());
                System.out.println("fault: " + fixture.reported.peek().getMessage() + "\ncommitted: " + committed);
                fixture.route = (event, completion) -> completion.done(delivered.incrementAndGet() > 0);
                fixture.spool.resume();
                awaitUntil(() -> delivered.get() >= committed);
                System.out.println("delivered: " + delivered);
                awaitUntil(() -> fixture.stored().depth() == 0 && !fixture.spool.isFull());
                System.out.println("recovered: " + delivered);
            }
        }
    }
}

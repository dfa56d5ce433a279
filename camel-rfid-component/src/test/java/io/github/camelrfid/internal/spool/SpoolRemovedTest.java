package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.Bench.GIGABYTE;
import static io.github.camelrfid.internal.spool.Bench.reads;
import static io.github.camelrfid.testing.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.testing.Logs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows does not delete open files")
class SpoolRemovedTest {
    private static final String FAULT = "was deleted, moved or replaced";

    @TempDir
    Path parent;

    private Path folder() {
        return parent.resolve("spool");
    }

    private static void deleteAll(Path folder) throws IOException {
        for (File file : folder.toFile().listFiles()) {
            Files.delete(file.toPath());
        }
        Files.delete(folder);
    }

    static Stream<Named<ThrowingConsumer<Path>>> removals() {
        return Stream.of(
                Named.of("the directory", SpoolRemovedTest::deleteAll),
                Named.of("the database", at -> Files.delete(at.resolve("spool.db"))),
                Named.of("the log", at -> Files.delete(at.resolve("spool.db-wal"))),
                Named.of("a move", at -> Files.move(at, at.resolveSibling("elsewhere"))),
                Named.of(
                        "a copy in place of the database",
                        at -> Files.move(
                                Files.copy(at.resolve("spool.db"), at.resolveSibling("copy")),
                                at.resolve("spool.db"),
                                StandardCopyOption.ATOMIC_MOVE)));
    }

    @ParameterizedTest
    @MethodSource("removals")
    void nothingCountsAsSafeAfterwardsAndAStopReportsTheBacklog(ThrowingConsumer<Path> removal) throws Throwable {
        Bench bench = Bench.failing(folder(), GIGABYTE);
        try (Logs logs = new Logs();
                bench) {
            bench.commit(reads(0, 10, n -> n));
            removal.accept(folder());

            assertThat(bench.spool.secure(reads(10, 20, n -> n), () -> false)).isZero();
            until(() -> bench.spool.full() && !bench.reported.isEmpty());
            assertThat(bench.stored().fault()).contains(FAULT);
            assertThat(logs.containing(FAULT)).singleElement().asString().startsWith("ERROR");
            bench.spool.add(reads(20, 25, n -> n));
        }
        // The refused events are reported too if their commit had begun before the removal.
        assertThat(bench.reportedDrops()).isIn(15L, 25L);
    }

    @Test
    void anIdleSpoolNoticesAndStillDeliversItsBacklog() throws Exception {
        Bench bench = Bench.failing(folder(), GIGABYTE);
        try (bench) {
            bench.commit(reads(0, 10, n -> n));
            deleteAll(folder());
            until(() -> bench.stored().fault() != null);
            bench.completeAll();
            bench.awaitEmpty();
        }
        assertThat(bench.completed).hasSize(10);
        assertThat(bench.reportedDrops()).isZero();
        Bench.fill(folder(), 3, n -> n);
        assertThat(Bench.drain(folder())).hasSize(3);
    }

    @Test
    void aDeletedLockFileStopsTheIntakeAndLosesNothing() throws Exception {
        Bench bench = Bench.failing(folder(), GIGABYTE);
        try (bench) {
            bench.commit(reads(0, 10, n -> n));
            Files.delete(folder().resolve("spool.lock"));
            until(() -> bench.stored().fault() != null);
        }
        assertThat(bench.reportedDrops()).isZero();
        assertThat(Bench.drain(folder())).hasSize(10);
    }
}

package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.SpoolFixture.GIGABYTE;
import static io.github.camelrfid.internal.spool.SpoolFixture.reads;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.testing.LogCapture;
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
class SpoolFileRemovalTest {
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
                Named.of("the directory", SpoolFileRemovalTest::deleteAll),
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
    void persistsNothingAfterFileRemovalAndReportsTheBacklogAtStop(ThrowingConsumer<Path> removal) throws Throwable {
        SpoolFixture fixture = SpoolFixture.failing(folder(), GIGABYTE);
        try (LogCapture logs = new LogCapture();
                fixture) {
            fixture.commit(reads(0, 10, n -> n));
            removal.accept(folder());

            assertThat(fixture.spool.persist(reads(10, 20, n -> n), () -> false))
                    .isZero();
            awaitUntil(() -> fixture.spool.isFull() && !fixture.reported.isEmpty());
            assertThat(fixture.stored().fault()).contains(FAULT);
            assertThat(logs.containing(FAULT)).singleElement().asString().startsWith("ERROR");
            fixture.spool.add(reads(20, 25, n -> n));
        }
        // The 10 events passed to commit() and the 5 passed to add() are always reported as dropped. The 10 events that
        // persist() refused are reported only if the spool had begun to write them before it noticed that its files
        // were gone.
        assertThat(fixture.reportedDrops()).isIn(15L, 25L);
    }

    @Test
    void anIdleSpoolNoticesAndStillDeliversItsBacklog() throws Exception {
        SpoolFixture fixture = SpoolFixture.failing(folder(), GIGABYTE);
        try (fixture) {
            fixture.commit(reads(0, 10, n -> n));
            deleteAll(folder());
            awaitUntil(() -> fixture.stored().fault() != null);
            fixture.completeAll();
            fixture.awaitEmpty();
        }
        assertThat(fixture.completed).hasSize(10);
        assertThat(fixture.reportedDrops()).isZero();
        SpoolFixture.fill(folder(), 3, n -> n);
        assertThat(SpoolFixture.drain(folder())).hasSize(3);
    }

    @Test
    void aDeletedLockFileRaisesAFaultAndLosesNothing() throws Exception {
        SpoolFixture fixture = SpoolFixture.failing(folder(), GIGABYTE);
        try (fixture) {
            fixture.commit(reads(0, 10, n -> n));
            Files.delete(folder().resolve("spool.lock"));
            awaitUntil(() -> fixture.stored().fault() != null);
        }
        assertThat(fixture.reportedDrops()).isZero();
        assertThat(SpoolFixture.drain(folder())).hasSize(10);
    }
}

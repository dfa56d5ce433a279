package io.github.camelrfid.internal.spool;

import static io.github.camelrfid.internal.spool.SpoolFixture.GIGABYTE;
import static io.github.camelrfid.internal.spool.SpoolFixture.reads;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.spool.storage.DatabaseDuplicateState;
import io.github.camelrfid.internal.spool.storage.EventSerializer;
import io.github.camelrfid.internal.spool.storage.JournalTables;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolFormat;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.testing.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests how a spool handles its files: damage, crashes, locking and format versions. */
class SpoolFilesTest {
    private static final int PAGE = SpoolFormat.PAGE_BYTES;

    @TempDir
    Path folder;

    @TempDir
    Path scratch;

    private Map<String, String> files() throws IOException {
        Map<String, String> sums = new TreeMap<>();
        for (File file : folder.toFile().listFiles()) {
            CRC32C sum = new CRC32C();
            sum.update(Files.readAllBytes(file.toPath()));
            sums.put(file.getName(), file.length() + " bytes, " + sum.getValue());
        }
        return sums;
    }

    /**
     * Creates the spool files as a crash would leave them. Five commits of 100 events and the changes made by
     * {@code sql} are in the write-ahead log, but not yet in the database file.
     */
    private void crash(String sql) throws IOException {
        try (SpoolDirectory live = SpoolDirectory.lock(new SpoolSpec(scratch, GIGABYTE), path -> GIGABYTE)) {
            SpoolFormat.prepare(live);
            try (SpoolWriter writer = new SpoolWriter(live);
                    SqliteConnection other = SqliteConnection.openForWriting(live.database())) {
                for (int from = 0; from < 500; from += 100) {
                    writer.commit(List.copyOf(reads(from, from + 100, n -> n)), DatabaseDuplicateState.NONE, List.of());
                }
                other.executeScript(sql);
                for (File file : scratch.toFile().listFiles()) {
                    Files.copy(file.toPath(), folder.resolve(file.getName()));
                }
            }
        }
    }

    private static void flip(Path file, long at) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        bytes[(int) (at < 0 ? bytes.length + at : at)] ^= 0x55;
        Files.write(file, bytes);
    }

    private static void cut(Path file, int length) throws IOException {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
    }

    private static void change(Path file, String sql) {
        try (SqliteConnection other = SqliteConnection.openForWriting(file)) {
            other.executeScript(sql);
        }
    }

    private void assertRefusedAndUntouched(String... words) throws IOException {
        Map<String, String> before = files();
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> new SpoolFixture(folder, GIGABYTE).close())
                    .hasMessageContainingAll(folder.toString(), "has not been modified")
                    .hasMessageContainingAll(words);
        }
        assertThat(files()).isEqualTo(before);
    }

    private static Named<ThrowingConsumer<Path>> damage(String name, ThrowingConsumer<Path> damage) {
        return Named.of(name, damage);
    }

    static Stream<Named<ThrowingConsumer<Path>>> damageToDatabase() {
        return Stream.of(
                damage("text", file -> Files.writeString(file, "This is no database. ".repeat(500))),
                damage("one byte", file -> cut(file, 1)),
                damage("empty", file -> cut(file, 0)),
                damage("zeros", file -> Files.write(file, new byte[8 * PAGE])),
                damage("cut short", file -> cut(file, 9 * PAGE)),
                damage("cut within a page", file -> cut(file, (int) Files.size(file) - 100)),
                damage("header", file -> flip(file, 3)),
                damage("schema", file -> flip(file, PAGE - 30)),
                damage("page", file -> flip(file, 8 * PAGE)),
                damage("event", file -> flip(file, 9 * PAGE - 10)),
                damage("another's database", file -> change(file, "PRAGMA application_id = 0")),
                damage("table", file -> change(file, "DROP TABLE event")),
                damage("journal", file -> change(file, "DROP TABLE journal")),
                damage("tally", file -> change(file, "DELETE FROM tally")));
    }

    @ParameterizedTest
    @MethodSource("damageToDatabase")
    void refusesADamagedSpoolWithoutModifyingIt(ThrowingConsumer<Path> damage) throws Throwable {
        SpoolFixture.fill(folder, 1000, n -> n);
        damage.accept(folder.resolve("spool.db"));
        assertRefusedAndUntouched("is damaged");
    }

    static Stream<Named<ThrowingConsumer<Path>>> damageAfterCrash() {
        return Stream.of(
                damage("the log's magic", at -> flip(at.resolve("spool.db-wal"), 0)),
                damage("the log's salt", at -> flip(at.resolve("spool.db-wal"), 17)),
                damage("an early commit", at -> flip(at.resolve("spool.db-wal"), 2 * PAGE)),
                damage("no database", at -> Files.delete(at.resolve("spool.db"))),
                damage("an empty database", at -> cut(at.resolve("spool.db"), 0)));
    }

    @ParameterizedTest
    @MethodSource("damageAfterCrash")
    void refusesADamagedSpoolWithAWalWithoutModifyingIt(ThrowingConsumer<Path> damage) throws Throwable {
        crash("SELECT 1");
        damage.accept(folder);
        assertRefusedAndUntouched("is damaged");
    }

    @Test
    void refusesANewerFormatWithoutModifyingIt() throws Exception {
        SpoolFixture.fill(folder, 10, n -> n);
        change(folder.resolve("spool.db"), "PRAGMA user_version = 3; DROP TABLE tally");
        assertRefusedAndUntouched("version 3", "up to 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void refusesANewerFormatWhoseVersionIsOnlyInTheWal(boolean withIndex) throws IOException {
        crash("PRAGMA user_version = 3");
        if (!withIndex) {
            Files.delete(folder.resolve("spool.db-shm"));
        }
        assertRefusedAndUntouched("version 3");
    }

    static Stream<Arguments> crashes() {
        return Stream.of(
                Arguments.of(damage("whole", at -> {}), 500),
                Arguments.of(damage("no index", at -> Files.delete(at.resolve("spool.db-shm"))), 500),
                Arguments.of(damage("an empty index", at -> cut(at.resolve("spool.db-shm"), 0)), 500),
                Arguments.of(damage("a stale index", at -> flip(at.resolve("spool.db-shm"), 20)), 500),
                Arguments.of(damage("a torn last commit", at -> flip(at.resolve("spool.db-wal"), -PAGE - 100)), 400),
                Arguments.of(damage("a log just begun", at -> cut(at.resolve("spool.db-wal"), 32)), 0),
                Arguments.of(damage("half a frame", at -> cut(at.resolve("spool.db-wal"), 100)), 0),
                Arguments.of(damage("half a first commit", at -> cut(at.resolve("spool.db-wal"), 5000)), 0),
                Arguments.of(damage("an empty log", at -> cut(at.resolve("spool.db-wal"), 0)), 0));
    }

    @ParameterizedTest
    @MethodSource("crashes")
    void opensTheFilesThatACrashLeaves(ThrowingConsumer<Path> crash, int committed) throws Throwable {
        crash("SELECT 1");
        crash.accept(folder);
        assertThat(SpoolFixture.drain(folder)).hasSize(committed);
    }

    @Test
    void discardsAPartlyWrittenCommitFromTheWalAtStartup() throws Exception {
        crash("SELECT 1");
        Path log = folder.resolve("spool.db-wal");
        flip(log, -PAGE - 100);
        long salt = ByteBuffer.wrap(Files.readAllBytes(log)).getLong(16);
        try (SpoolDirectory directory = SpoolDirectory.lock(new SpoolSpec(folder, GIGABYTE), path -> GIGABYTE);
                SpoolWriter writer = new SpoolWriter(directory)) {
            writer.commit(List.of(SpoolFixture.read(0, 0)), DatabaseDuplicateState.NONE, List.of());
            assertThat(ByteBuffer.wrap(Files.readAllBytes(log)).getLong(16)).isNotEqualTo(salt);
        }
    }

    @Test
    void damageDeepInALargeSpoolStopsItWhenItIsReached() throws Exception {
        SpoolFixture.fill(folder, 50_000, n -> n);
        flip(folder.resolve("spool.db"), 500 * PAGE - 10);
        byte[] damaged = Files.readAllBytes(folder.resolve("spool.db"));
        try (SpoolFixture fixture = SpoolFixture.failing(folder, GIGABYTE)) {
            awaitUntil(() -> fixture.spool.isFull() && !fixture.reported.isEmpty());
            assertThat(fixture.stored().fault()).contains("is damaged", "fails its checksum");
            assertThat(fixture.spool.persist(reads(0, 1, n -> n), () -> false)).isZero();
        }
        assertThat(Arrays.mismatch(Files.readAllBytes(folder.resolve("spool.db")), damaged))
                .isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(ints = {500 * PAGE, 500 * PAGE - 10})
    void backgroundCheckFindsDamageAndPreventsTheNextStart(int at) throws Exception {
        SpoolFixture.fill(folder, 50_000, n -> n);
        Path database = folder.resolve("spool.db");
        flip(database, at);
        byte[] damaged = Files.readAllBytes(database);
        // The test completes no exchange, so the delivery of events never gets as far as the damaged database page.
        // Only the spool's background integrity check can find the damage. The commit below is large enough to start an
        // SQLite checkpoint. The test verifies that the damaged file is still not modified.
        try (SpoolFixture fixture = new SpoolFixture(folder, 4 << 20)) {
            fixture.commit(reads(50_000, 70_000, n -> n));
            awaitUntil(() -> fixture.spool.isFull() && fixture.stored().fault().contains("is damaged"));
        }
        assertThat(Arrays.mismatch(Files.readAllBytes(database), damaged)).isEqualTo(-1);
        assertRefusedAndUntouched("is damaged");

        flip(database, at);
        assertThat(SpoolFixture.drain(folder)).hasSize(70_000);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("spool.db", "spool.lock");
    }

    @ParameterizedTest
    @ValueSource(longs = {GIGABYTE, 0})
    void backgroundCheckBlocksCheckpointsUntilItPassesOrTheDiskIsFull(long freeBytes) throws Exception {
        SpoolFixture.fill(folder, 50_000, n -> n);
        if (freeBytes == 0) {
            flip(folder.resolve("spool.db"), 500 * PAGE - 10);
        }
        try (SpoolDirectory directory = SpoolDirectory.lock(new SpoolSpec(folder, GIGABYTE), path -> freeBytes);
                SpoolWriter writer = new SpoolWriter(directory);
                IntegrityCheck integrityCheck = new IntegrityCheck(
                        directory, new SpoolFaultState(directory, null, task -> {}), Runnable::run)) {
            long before = Files.size(directory.database());
            writer.commit(List.copyOf(reads(0, 1000, n -> n)), DatabaseDuplicateState.NONE, List.of());
            writer.checkpoint();
            assertThat(directory.database()).hasSize(before);

            integrityCheck.startAfterFirstWrite();

            writer.checkpoint();
            assertThat(Files.size(directory.database())).isGreaterThan(before);
        }
    }

    @Test
    void libraryLoadFailureNamesTheSystemPropertyOnEveryAttempt() throws Exception {
        try (ChildJvm child = new ChildJvm(scratch, 64, WithoutLibrary.class, folder)) {
            assertThat(List.of(child.awaitLine("first:"), child.awaitLine("second:")))
                    .allSatisfy(said -> assertThat(said).contains(folder.toString(), "org.sqlite.tmpdir"));
        }
    }

    static final class WithoutLibrary {
        public static void main(String[] arguments) {
            System.setProperty("org.sqlite.tmpdir", arguments[0] + "/missing");
            System.setProperty("java.library.path", "");
            for (String attempt : List.of("first: ", "second: ")) {
                System.out.println(attempt
                        + catchThrowable(() -> new SpoolFixture(Path.of(arguments[0]), GIGABYTE).close()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"with space", "a?mode=memory&b#c", "100%25", "new/and/deep"})
    void acceptsDirectoryNamesWithSpecialCharacters(String name) throws InterruptedException {
        SpoolFixture.fill(folder.resolve(name), 10, n -> n);
        assertThat(folder.resolve(name).toFile().list()).containsExactlyInAnyOrder("spool.db", "spool.lock");
        assertThat(SpoolFixture.drain(folder.resolve(name))).hasSize(10);
    }

    @Test
    void refusesASecondConsumerThroughASymlinkAndKeepsTheLock() throws Exception {
        Path alias = Files.createSymbolicLink(scratch.resolve("alias"), folder);
        try (SpoolFixture first = new SpoolFixture(folder, GIGABYTE)) {
            assertThatThrownBy(() -> new SpoolFixture(alias, GIGABYTE))
                    .hasMessageContaining("in use by another consumer");
            try (ChildJvm second = new ChildJvm(scratch, 64, Opener.class, folder)) {
                assertThat(second.awaitLine("refused:")).contains(folder.toString(), "in use by another process");
            }
            first.commit(reads(0, 10, n -> n));
        }
        assertThat(SpoolFixture.drain(alias)).hasSize(10);
    }

    static final class Opener {
        public static void main(String[] arguments) {
            System.out.println("refused: "
                    + catchThrowable(() -> new SpoolFixture(Path.of(arguments[0]), GIGABYTE).close()));
        }
    }

    /** Never regenerate the fixture file: it represents the version 1 spools that users have on disk. */
    @Test
    void aSpoolOfVersion1Opens() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/spool-v1/spool.db")) {
            Files.copy(fixture, folder.resolve("spool.db"));
        }
        assertThat(SpoolFixture.drain(folder).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(
                        version1().stream().map(RfidEvent::toJson).toList());
    }

    private long number(String query) {
        try (SqliteConnection sql = SqliteConnection.openReadOnly(folder.resolve("spool.db"), "")) {
            return sql.queryLong(query);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCrashDuringTheUpgradeFromVersion1LosesNothing(boolean torn) throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/spool-v1/spool.db")) {
            Files.copy(fixture, scratch.resolve("spool.db"));
        }
        try (SpoolDirectory live = SpoolDirectory.lock(new SpoolSpec(scratch, GIGABYTE), path -> GIGABYTE);
                SpoolWriter writer = new SpoolWriter(live)) {
            writer.openJournal();
            Files.copy(live.database(), folder.resolve("spool.db"));
            Files.copy(live.wal(), folder.resolve("spool.db-wal"));
        }
        if (torn) {
            cut(folder.resolve("spool.db-wal"), (int) Files.size(folder.resolve("spool.db-wal")) - 100);
        }
        assertThat(number("PRAGMA user_version")).isEqualTo(torn ? 1 : 2);

        assertThat(SpoolFixture.drain(folder)).isEqualTo(version1());
        assertThat(number("PRAGMA user_version")).isEqualTo(2);
    }

    @Test
    void aLargeDamagedSpoolOfVersion1IsNotUpgradedInPlace() throws Exception {
        SpoolFixture.fill(folder, 50_000, n -> n);
        Path database = folder.resolve("spool.db");
        change(database, "DROP TABLE journal; DROP TABLE unremoved; PRAGMA user_version = 1");
        flip(database, 500 * PAGE - 10);
        byte[] damaged = Files.readAllBytes(database);
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            awaitUntil(() -> fixture.stored().fault() != null);
        }
        assertThat(Arrays.mismatch(Files.readAllBytes(database), damaged)).isEqualTo(-1);
    }

    @Test
    void anEventsJournalIsRemovedWithIt() throws IOException {
        try (SpoolDirectory directory = SpoolDirectory.lock(new SpoolSpec(folder, GIGABYTE), path -> GIGABYTE)) {
            SpoolFormat.prepare(directory);
            try (SpoolWriter writer = new SpoolWriter(directory)) {
                JournalTables journal = writer.openJournal();
                ChangeJournal.Entry raw =
                        new ChangeJournal.Entry("raw", 0, new OperationResult(Map.of("data", "1A2B", "tagFrames", 1)));
                writer.commit(List.copyOf(reads(0, 2, n -> n)), DatabaseDuplicateState.NONE, List.of());
                journal.save(1, raw);
                journal.save(2, raw);
                writer.commit(List.of(), DatabaseDuplicateState.NONE, List.of(new SpoolWriter.CompletedEvent(1, 1)));
                journal.save(1, raw);

                assertThat(journal.load(1).entries()).isEmpty();
                assertThat(journal.load(2).entries())
                        .containsExactly(
                                new ChangeJournal.Entry("raw", 0, new OperationResult(Map.of("tagFrames", 1))));
            }
        }
    }

    @Test
    void everyEventTypeSurvivesARoundTrip() throws Exception {
        List<RfidEvent> events = new ArrayList<>(version1());
        events.add(TagRound.of(reads(0, 10_000, n -> n), false, "x".repeat(300), Instant.EPOCH.minusSeconds(1)));
        try (SpoolFixture fixture = new SpoolFixture(folder, GIGABYTE)) {
            fixture.commit(events);
        }
        assertThat(SpoolFixture.drain(folder).stream().map(RfidEvent::toJson))
                .containsExactlyElementsOf(
                        events.stream().map(RfidEvent::toJson).toList());
        // The sample events come from a spool of format version 1. That format does not have the event types "passed"
        // and "input", so they are not expected here.
        assertThat(events.stream().map(RfidEvent::type))
                .containsAll(EnumSet.range(EventType.READ, EventType.LINK_DOWN));
        assertThat(EventSerializer.TAG_TYPES).containsExactlyInAnyOrder(TagType.values());
    }

    private static List<RfidEvent> version1() throws IOException {
        try (InputStream lines = SpoolFilesTest.class.getResourceAsStream("/spool-v1/events.jsonl")) {
            return new String(lines.readAllBytes(), UTF_8)
                    .lines()
                    .map(RfidEvent::fromJson)
                    .toList();
        }
    }
}

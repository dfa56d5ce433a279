package io.github.camelrfid.internal.presence.store;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the files of a presence store, and its behaviour when they cannot be written. */
class PresenceStoreTest implements PresenceStore.Consumers, PresenceStore.Loader {
    private static final Instant TIME = Instant.parse("2026-01-01T00:00:00Z");

    @TempDir
    Path folder;

    private final List<StoredTag> loaded = new ArrayList<>();
    private final List<String> coverage = new ArrayList<>();
    private final List<Exception> faults = new CopyOnWriteArrayList<>();
    private final AtomicInteger deliveryAttempts = new AtomicInteger();
    private Consumer<StoredTag> onLoaded = loaded::add;

    @Override
    public void onCoverage(String reader, String zone) {
        coverage.add(reader + " " + zone);
    }

    @Override
    public @Nullable String onTag(StoredTag tag) {
        onLoaded.accept(tag);
        return null;
    }

    @Override
    public @Nullable EventBuffer bufferFor(String reader) {
        deliveryAttempts.incrementAndGet();
        return null;
    }

    @Override
    public void reportFault(Exception fault) {
        faults.add(fault);
    }

    private PresenceStore open(boolean identifyByTid) {
        return new PresenceStore(folder, identifyByTid, this, this, MonotonicClock.SYSTEM);
    }

    private static void close(PresenceStore store) {
        store.close(Collections.emptyIterator());
    }

    private static StoredTag tag(int number, @Nullable String tid) {
        TagRead read = new TagRead(
                TagType.GEN2, TagId.of(epc(number)), 0x3000, null, null, null, new TagRead.Details(null, tid));
        return new StoredTag(read, "dock", "door", TIME, TIME.plusSeconds(1), 7);
    }

    private static void arrive(PresenceStore store, StoredTag tag) {
        store.recordTransition(TagEvent.of(tag.read(), tag.reader(), TIME).arrived(tag.zone()), tag);
    }

    private Path storeOneTag() {
        PresenceStore store = open(false);
        arrive(store, tag(1, null));
        close(store);
        return folder.resolve("presence.db");
    }

    private void assertRefusedAndUnchanged(Path file, String message) throws IOException {
        byte[] before = Files.readAllBytes(file);
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> open(false))
                    .hasMessageStartingWith("The presence store ")
                    .hasMessageContaining(message)
                    .hasMessageContaining("has not been modified");
        }
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void tagsThatShareAnEpcAreStoredApartByTheirTid() {
        PresenceStore store = open(true);
        List.of(tag(1, "E2801100"), tag(1, "E2801101"), tag(1, null)).forEach(tag -> arrive(store, tag));
        store.recordTransition(tag(1, "E2801100").toDeparture(), null);
        store.recordCoverage("door", Set.of("dock"));
        close(store);

        PresenceStore reopened = open(true);
        close(reopened);

        assertThat(loaded).containsExactlyInAnyOrder(tag(1, "E2801101"), tag(1, null));
        assertThat(coverage).containsExactly("door dock");
        assertThat(reopened.backlog()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PRAGMA user_version = 2                                  | has the format version 2
            PRAGMA application_id = 7                                | but not a presence store
            UPDATE identity SET by_tid = 1                           | was written with identifyBy=tid
            DROP TABLE event                                         | is damaged
            UPDATE tag SET state = zeroblob(60)                      | the table tag fails its checksum
            UPDATE tag SET key = x'0101'                             | does not match its key
            UPDATE event SET body = substr(body, 1, length(body) - 1) | the table event fails its checksum
            """)
    void aChangedDatabaseIsRefusedAndNeverOverwritten(String change, String message) throws IOException {
        Path file = storeOneTag();
        try (SqliteConnection other = SqliteConnection.openForWriting(file)) {
            other.executeScript(change);
        }

        assertRefusedAndUnchanged(file, message);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "5000, 5000", "0, 20480", "4096, 20480"})
    void aTruncatedOrOverwrittenFileIsRefusedAndNeverOverwritten(int keptBytes, int length) throws IOException {
        Path file = storeOneTag();
        Files.write(file, Arrays.copyOf(Arrays.copyOf(Files.readAllBytes(file), keptBytes), length));

        assertRefusedAndUnchanged(file, "is damaged");
    }

    @Test
    void anEventWaitsWhileTheStoreCannotBeWrittenAndIsReleasedAfterwards() {
        PresenceStore store = open(false);
        try (SqliteConnection other = SqliteConnection.openForWriting(folder.resolve("presence.db"))) {
            other.executeScript("BEGIN IMMEDIATE");
            store.start(task -> new Thread(task).start());
            arrive(store, tag(1, null));

            assertThatThrownBy(store::awaitCommitted).hasMessageContaining("cannot be written now");
            assertThat(store.fault()).contains("Check the disk");
            assertThat(faults).hasSize(1);
            assertThat(deliveryAttempts).hasValue(0);

            other.executeScript("ROLLBACK");
            awaitUntil(() -> deliveryAttempts.get() > 0);
            assertThat(store.fault()).isNull();
        } finally {
            close(store);
        }

        close(open(false));
        assertThat(loaded).containsExactly(tag(1, null));
    }

    /** Run this test with {@code -Drfid.storedTags=1000000} to measure how long it takes to restore a million tags. */
    @Test
    void manyTagsAreRestoredIntoATracker() {
        int count = Integer.getInteger("rfid.storedTags", 3000);
        try (PresenceDatabase database = new PresenceDatabase(folder, false, this, (seq, event) -> {})) {
            for (int from = 0; from < count; from += 1000) {
                database.updateTags(IntStream.range(from, Math.min(count, from + 1000))
                        .mapToObj(n -> tag(n, null))
                        .toList());
            }
        }
        PresenceTracker tracker = PresenceTracker.live(PresenceRules.ADAPTIVE, event -> {}, System::nanoTime);
        onLoaded = tag -> tracker.restore(tag.toState(tag.reader()));

        long start = System.nanoTime();
        close(open(false));

        System.out.printf(
                "PresenceStoreTest: %d tags (%d kB) restored in %d ms%n",
                count, folder.resolve("presence.db").toFile().length() / 1000, (System.nanoTime() - start) / 1_000_000);
        assertThat(tracker.present("dock").count()).isEqualTo(count);
    }
}

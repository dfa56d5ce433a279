package io.github.camelrfid.internal.presence;

import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.presence.store.PresenceStore;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the timing of departures and moves after a restart, for tags that were loaded from {@code presenceDirectory}.
 * The tests use a simulated clock.
 */
class StoredPresenceRestartTest implements PresenceStore.Consumers {
    private static final Duration STEP = Duration.ofMillis(500);

    @TempDir
    Path folder;

    private final List<TagEvent> decided = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private long nanos;
    private Instant wallClock = Instant.parse("2026-01-01T00:00:00Z");
    private PresenceTracker tracker = new PresenceTracker(PresenceRules.DEFAULT, decided::add);
    private @Nullable PresencePersistence open;

    @Override
    public @Nullable EventBuffer bufferFor(String reader) {
        return null;
    }

    @Override
    public void reportFault(Exception fault) {
        throw new AssertionError(fault);
    }

    @AfterEach
    void close() {
        if (open != null) {
            open.close();
            open = null;
        }
    }

    private PresencePersistence restart(PresenceRules rules, long heapLimit) {
        close();
        events.clear();
        tracker = PresenceTracker.live(rules, decided::add, () -> nanos);
        open = new PresencePersistence(folder, tracker, heapLimit, this, () -> nanos);
        return open;
    }

    private PresencePersistence restart() {
        return restart(PresenceRules.ADAPTIVE, Long.MAX_VALUE);
    }

    /** Advances the clock by {@code time}, during which the reader repeatedly reads the given tags in the zone. */
    private void read(PresencePersistence stored, String reader, String zone, Duration time, int... tags) {
        for (long step = time.dividedBy(STEP); step > 0; step--) {
            nanos += STEP.toNanos();
            wallClock = wallClock.plus(STEP);
            for (int tag : tags) {
                tracker.read(
                        TagEvent.of(
                                new TagRead(TagType.GEN2, TagId.of(epc(tag)), null, 1, -60, null), reader, wallClock),
                        zone);
            }
            tracker.elapse(reader, STEP, wallClock);
            stored.readers.onReading(reader);
            record(stored);
        }
    }

    private void record(PresencePersistence stored) {
        for (TagEvent event : decided) {
            if (stored.record(event)) {
                events.add(Integer.parseInt(event.tagId().toString(), 16) + " " + event.type() + " " + event.zone());
            }
        }
        decided.clear();
    }

    /**
     * Creates a presence store with two readers. Reader "a" has seen tags 1 and 2 in the zone "dock". Reader "b"
     * belongs to the given zone, and has seen no tag.
     */
    private void storeTwoTags(String zoneOfB) {
        PresencePersistence first = restart();
        first.onReaderAdded("a", Set.of("dock"));
        first.onReaderAdded("b", Set.of(zoneOfB));
        read(first, "a", "dock", Duration.ofSeconds(2), 1, 2);
        assertThat(events).containsExactly("1 arrived dock", "2 arrived dock");
    }

    @Test
    void aRestoredTagWaitsForAnOfflineReaderOfItsZoneButATagThatWasReadAgainDoesNot() {
        storeTwoTags("dock");
        PresencePersistence second = restart();

        read(second, "a", "dock", STEP, 2);
        read(second, "a", "dock", Duration.ofHours(1));
        assertThat(events).containsExactly("2 departed dock");

        read(second, "b", "dock", Duration.ofMinutes(1));
        assertThat(events).containsExactly("2 departed dock", "1 departed dock");
    }

    @Test
    void anOfflineReaderOfAnotherZoneDelaysDeparturesOnlyDuringTheGracePeriod() {
        storeTwoTags("shelf");
        PresencePersistence second = restart();

        read(second, "a", "dock", PresenceGroupReaders.START_GRACE.minus(STEP), 2);
        assertThat(events).isEmpty();

        read(second, "a", "dock", PresenceRules.ADAPTIVE.maxDepartAfter().plusSeconds(1), 2);
        assertThat(events).containsExactly("1 departed dock");
    }

    @Test
    void theTagsOfARemovedReaderDepartUnlessAnotherReaderSeesThem() {
        storeTwoTags("shelf");
        PresencePersistence second = restart();
        PresenceGroupEndpoints endpoints = new PresenceGroupEndpoints();
        second.onReaderAdded("b", Set.of("shelf"));
        second.onReaderAdded("renamed", Set.of("dock"));
        read(second, "b", "shelf", Duration.ofMinutes(1));

        read(second, "renamed", "dock", PresenceGroupEndpoints.ABSENCE_LIMIT.minusMinutes(2), 2);
        second.removeAbsentReaders(endpoints::isRemoved);
        record(second);
        assertThat(events).isEmpty();

        read(second, "renamed", "dock", Duration.ofMinutes(1), 2);
        second.removeAbsentReaders(endpoints::isRemoved);
        record(second);
        assertThat(events).containsExactly("1 departed dock");
        assertThat(second.readers.contains("a")).isFalse();
        assertThat(restart().readers.contains("a")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void aTagThatANeighbouringZoneAlsoReadsStaysEvenIfItsOwnReaderIsLate(int secondsLate) {
        storeTwoTags("shelf");
        PresencePersistence second = restart();

        read(second, "b", "shelf", Duration.ofSeconds(secondsLate), 1, 2);
        for (int round = 0; round < 100; round++) {
            read(second, "b", "shelf", STEP, 1, 2);
            read(second, "a", "dock", STEP, 1, 2);
        }

        assertThat(events).isEmpty();
    }

    @Test
    void aRenamedZoneMovesTheTagsThatStayed() {
        storeTwoTags("dock");
        PresencePersistence second = restart();
        second.onReaderAdded("b", Set.of("shelf"));
        read(second, "b", "shelf", Duration.ofSeconds(5));

        read(second, "a", "gate", Duration.ofMinutes(1), 1);

        assertThat(events).containsExactlyInAnyOrder("1 moved gate", "2 departed dock");
    }

    @Test
    void aClockThatWasSetBackChangesNoDecision() {
        storeTwoTags("shelf");
        wallClock = Instant.EPOCH;
        PresencePersistence second = restart();
        read(second, "b", "shelf", Duration.ofSeconds(5));

        read(second, "a", "dock", Duration.ofSeconds(25), 1);
        assertThat(events).containsExactly("2 departed dock");

        read(second, "a", "dock", Duration.ofSeconds(25));
        assertThat(events).containsExactly("2 departed dock", "1 departed dock");
    }

    @Test
    void aStoreWithMoreTagsThanFitIsRefusedAndKept() {
        storeTwoTags("dock");

        assertThatThrownBy(() -> restart(PresenceRules.ADAPTIVE.withMaxTags(1), 10))
                .hasMessageContaining("holds 2 tags and has not been modified. Raise maxTags");
        assertThatThrownBy(() -> restart(PresenceRules.ADAPTIVE, 1)).hasMessageContaining("-Xmx");

        restart();
        assertThat(tracker.size()).isEqualTo(2);
    }
}

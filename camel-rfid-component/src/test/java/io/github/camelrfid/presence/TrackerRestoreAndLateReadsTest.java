package io.github.camelrfid.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackerRestoreAndLateReadsTest {
    private final TrackerFixture fixture = new TrackerFixture(PresenceRules.DEFAULT);

    private void readInBothZones() {
        fixture.read(1, "dock", -50);
        fixture.read(1, "shelf", -52);
    }

    /**
     * Simulates reads that the reader {@code shelf} delivers late. The tracker gets all of that reader's inventory
     * rounds since {@code fromMillis} in one burst. The tag appears only in the first {@code secondsSeen} seconds of
     * those rounds.
     */
    private void backlog(long fromMillis, double secondsSeen, int rssiDbm) {
        long now = fixture.millis;
        fixture.millis = fromMillis;
        fixture.run(secondsSeen, () -> fixture.read(1, "shelf", rssiDbm), "shelf");
        fixture.idle((now - fixture.millis) / 1000.0, "shelf");
    }

    @Test
    void aRestoredTrackerKeepsTheTagPresent() {
        fixture.run(2, this::readInBothZones, "dock", "shelf");
        TagState before = fixture.tracker.state(TrackerFixture.id(1)).orElseThrow();
        fixture.millis += 600_000;

        fixture.restart();
        assertThat(fixture.tracker.present()).containsExactly(before);
        fixture.idle(2, "dock", "shelf");
        fixture.run(2, this::readInBothZones, "dock", "shelf");
        fixture.idle(3, "dock", "shelf");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(fixture.last().readCount()).isEqualTo(40);
        assertThat(fixture.last().firstSeen()).isEqualTo(before.firstSeen());
    }

    @Test
    void restoringATrackedTagReplacesIt() {
        fixture.run(2, this::readInBothZones, "dock", "shelf");
        fixture.tracker.restore(fixture.tracker.state(TrackerFixture.id(1)).orElseThrow());
        fixture.idle(10, "dock", "shelf");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aBacklogDoesNotPullATagBackToWhereItWas() {
        fixture.millis = 20_000;
        fixture.run(10, () -> fixture.read(1, "dock", -70), "dock");
        backlog(0, 15, -40);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aBacklogOfCrossTalkReleasesADelayedDepartureWithoutAMove() {
        fixture.run(2, this::readInBothZones, "dock", "shelf");
        fixture.run(8, () -> fixture.read(1, "dock", -50), "dock");
        fixture.idle(20, "dock");
        backlog(2000, 8.4, -52);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aBacklogDoesNotMakeADepartedTagArriveAgainEvenAfterARestart() {
        fixture.run(10, () -> fixture.read(1, "dock", -50), "dock");
        fixture.idle(20, "dock");
        fixture.restart();
        backlog(0, 10.4, -52);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aTagSeenOnlyInTheBacklogIsReportedWithItsOriginalTimes() {
        fixture.idle(60, "dock");
        backlog(0, 10, -50);

        assertThat(fixture.eventSummaries()).containsExactly("arrived shelf", "departed shelf");
        assertThat(fixture.last().time()).isEqualTo(TrackerFixture.START.plusSeconds(13));
    }

    @Test
    void theStoreDoesNotGrowWithTheTagsThatHaveGone() {
        TrackerFixture small = new TrackerFixture(PresenceRules.DEFAULT.withMaxTags(2));
        for (int tag = 1; tag <= 10; tag++) {
            small.read(tag, "dock", -50);
            small.idle(4, "dock");
        }

        assertThat(small.store).containsOnlyKeys(TrackerFixture.id(9), TrackerFixture.id(10));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            null | it is null
            {} | tag is missing
            {"firstSeen":"soon"} | soon
            {"tag": | end-of-input
            """)
    void invalidJsonIsRejectedWithTheReason(String json, String reason) {
        assertThatThrownBy(() -> TagState.fromJson(json))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Not a valid tag state", reason);
    }

    /** Never regenerate the fixture file: version 0.1.0 wrote it. */
    @Test
    void statesWrittenByTheFirstReleaseAreRestoredWithEveryField() throws IOException {
        List<String> lines;
        try (InputStream file = getClass().getResourceAsStream("/tag-states-0.1.0.jsonl")) {
            lines = new String(file.readAllBytes(), UTF_8).lines().toList();
        }
        List<TagState> states = lines.stream().map(TagState::fromJson).toList();

        states.forEach(fixture.tracker::restore);

        assertThat(fixture.tracker.present("dock")).hasSize(3).containsExactlyInAnyOrderElementsOf(states);
        assertThat(states).map(TagState::toJson).isEqualTo(lines);
    }

    @Test
    void aStateThatTheFirstVersionStoredIsRestored() {
        String stay = """
      {"tag":{"tagType":"gen2","tagId":"3034257BF7194E4000001A85","pc":12288},"zone":"dock","reader":"door",
       "firstSeen":"2026-12-21T10:00:00Z","lastSeen":"2026-12-21T10:00:02Z","lastSeenInZone":"2026-12-21T10:00:02Z",
       "readCount":2,"sightings":[%s]}""";
        TagState state = TagState.fromJson(stay.formatted("""
      {"reader":"door","zone":"dock","antenna":1,"firstSeen":"2026-12-21T10:00:00Z","lastSeen":"2026-12-21T10:00:02Z",
       "rssiDbm":[-50,-51]}"""));

        fixture.tracker.restore(state);

        assertThat(fixture.tracker.present("dock")).containsExactly(state);
        assertThat(state.epc().serial()).isEqualTo("6789");
        assertThat(state.isPresent()).isTrue();
        assertThat(TagState.fromJson(stay.formatted("")).isPresent()).isFalse();
    }
}

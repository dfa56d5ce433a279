package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeUntilDepartureTest {
    private final TrackerFixture fixture = new TrackerFixture(PresenceRules.DEFAULT);

    @ParameterizedTest
    @CsvSource({"190, 10, 15", "0, 1, 3000", "60000, 10, 3", "200, 20000, 3"})
    void aTagMustBeMissedForDepartAfterAndByThreeRounds(long delay, long length, int rounds) {
        fixture.round(delay, length, delay, 1);
        for (int i = 1; i < rounds; i++) {
            fixture.round(delay, length, delay);
        }
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        fixture.round(delay, length, delay);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void anUnplannedWaitBetweenRoundsCountsOnlyAsThePlannedOne() {
        fixture.round(190, 10, 190, 1);
        for (int i = 0; i < 14; i++) {
            fixture.round(600_000, 10, 190);
        }
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        fixture.round(190, 10, 190);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void readingTimeStopsDuringAPause() {
        fixture.run(1, () -> fixture.read(1, "dock", -50), "dock");
        fixture.idle(2.6, "dock");
        fixture.tracker.pause("dock");
        fixture.idle(600, "shelf");
        fixture.idle(0.4, "dock");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        fixture.idle(0.2, "dock");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aStalledHostOrAClockSetForwardDoesNotCountAsAbsence() {
        fixture.run(1, () -> fixture.read(1, "dock", -50), "dock");
        fixture.millis += 3_600_000;
        fixture.idle(1, "dock");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void tagsStillDepartAfterTheClockIsSetBack() {
        fixture.run(1, () -> fixture.read(1, "dock", -50), "dock");
        fixture.millis -= 3_600_000;
        fixture.idle(3.2, "dock");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(fixture.last().time()).isEqualTo(fixture.last().lastSeen());
    }

    @Test
    void readingTimeThatTheCallerMeasuredCountsInFullFromAfterTheReads() {
        fixture.read(1, "dock", -50);
        fixture.tracker.elapse("dock", Duration.ofSeconds(2), TrackerFixture.START);
        fixture.tracker.elapse("dock", Duration.ofMillis(2999), TrackerFixture.START);
        assertThat(fixture.tracker.holdsTags("dock")).isTrue();

        fixture.tracker.elapse("dock", Duration.ofMillis(1), TrackerFixture.START);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(fixture.tracker.holdsTags("dock")).isFalse();
    }

    @Test
    void timeThatIsReportedTwiceCountsOnce() {
        fixture.run(1, () -> fixture.read(1, "dock", -50), "dock");
        for (int i = 0; i < 10; i++) {
            fixture.idle(2, "dock");
            fixture.millis -= 2000;
        }

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dock-2", "shelf"})
    void anOfflineReaderKeepsOnlyTheTagsThatItSawPresent(String second) {
        fixture.run(
                2,
                () -> {
                    fixture.read(1, "dock", -50);
                    fixture.read(2, "dock", -50);
                    fixture.read(1, second, -52);
                },
                "dock",
                second);
        fixture.tracker.pause(second);
        fixture.idle(60, "dock");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "arrived dock", "departed dock");
        assertThat(fixture.last().tagId()).isEqualTo(TrackerFixture.id(2));

        fixture.idle(3.2, "dock", second);
        assertThat(fixture.eventSummaries())
                .containsExactly("arrived dock", "arrived dock", "departed dock", "departed dock");
    }

    @Test
    void aReaderLeavesWithoutEventsAndHoldsNothingAfterwards() {
        fixture.read(1, "dock", -50);
        fixture.read(2, "dock", -50);
        fixture.read(2, "shelf", -52);

        fixture.tracker.leave("dock");
        fixture.tracker.leave("dock");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "arrived dock");
        assertThat(fixture.store).containsOnlyKeys(TrackerFixture.id(2));

        fixture.idle(3.2, "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "arrived dock", "departed dock");
        assertThat(fixture.last().reader()).isEqualTo("shelf");
    }
}

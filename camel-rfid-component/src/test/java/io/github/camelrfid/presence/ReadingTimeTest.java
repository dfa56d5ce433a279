package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTimeTest {
    private final Site site = new Site(PresenceRules.DEFAULT);

    @ParameterizedTest
    @CsvSource({"190, 10, 15", "0, 1, 3000", "60000, 10, 3", "200, 20000, 3"})
    void aTagMustBeMissedForDepartAfterAndByThreeRounds(long delay, long length, int rounds) {
        site.round(delay, length, delay, 1);
        for (int i = 1; i < rounds; i++) {
            site.round(delay, length, delay);
        }
        assertThat(site.story()).containsExactly("arrived dock");

        site.round(delay, length, delay);
        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void anUnplannedWaitBetweenRoundsCountsOnlyAsThePlannedOne() {
        site.round(190, 10, 190, 1);
        for (int i = 0; i < 14; i++) {
            site.round(600_000, 10, 190);
        }
        assertThat(site.story()).containsExactly("arrived dock");

        site.round(190, 10, 190);
        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void theClockStandsDuringAPauseAndThenRunsOn() {
        site.run(1, () -> site.read(1, "dock", -50), "dock");
        site.idle(2.6, "dock");
        site.tracker.pause("dock");
        site.idle(600, "shelf");
        site.idle(0.4, "dock");
        assertThat(site.story()).containsExactly("arrived dock");

        site.idle(0.2, "dock");
        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aStalledHostOrAClockSetForwardIsNoAbsence() {
        site.run(1, () -> site.read(1, "dock", -50), "dock");
        site.millis += 3_600_000;
        site.idle(1, "dock");

        assertThat(site.story()).containsExactly("arrived dock");
    }

    @Test
    void tagsStillDepartAfterTheClockIsSetBack() {
        site.run(1, () -> site.read(1, "dock", -50), "dock");
        site.millis -= 3_600_000;
        site.idle(3.2, "dock");

        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
        assertThat(site.last().time()).isEqualTo(site.last().lastSeen());
    }

    @Test
    void readingTimeThatTheCallerMeasuredCountsInFullFromAfterTheReads() {
        site.read(1, "dock", -50);
        site.tracker.elapse("dock", Duration.ofSeconds(2), Site.START);
        site.tracker.elapse("dock", Duration.ofMillis(2999), Site.START);
        assertThat(site.tracker.holdsTags("dock")).isTrue();

        site.tracker.elapse("dock", Duration.ofMillis(1), Site.START);
        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
        assertThat(site.tracker.holdsTags("dock")).isFalse();
    }

    @Test
    void timeThatIsReportedTwiceCountsOnce() {
        site.run(1, () -> site.read(1, "dock", -50), "dock");
        for (int i = 0; i < 10; i++) {
            site.idle(2, "dock");
            site.millis -= 2000;
        }

        assertThat(site.story()).containsExactly("arrived dock");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dock-2", "shelf"})
    void aReaderThatIsOutHoldsTheTagsThatItSawAndNoOthers(String second) {
        site.run(
                2,
                () -> {
                    site.read(1, "dock", -50);
                    site.read(2, "dock", -50);
                    site.read(1, second, -52);
                },
                "dock",
                second);
        site.tracker.pause(second);
        site.idle(60, "dock");
        assertThat(site.story()).containsExactly("arrived dock", "arrived dock", "departed dock");
        assertThat(site.last().tagId()).isEqualTo(Site.id(2));

        site.idle(3.2, "dock", second);
        assertThat(site.story()).containsExactly("arrived dock", "arrived dock", "departed dock", "departed dock");
    }

    @Test
    void aReaderLeavesWithoutEventsAndHoldsNothingAfterwards() {
        site.read(1, "dock", -50);
        site.read(2, "dock", -50);
        site.read(2, "shelf", -52);

        site.tracker.leave("dock");
        site.tracker.leave("dock");
        assertThat(site.story()).containsExactly("arrived dock", "arrived dock");
        assertThat(site.store).containsOnlyKeys(Site.id(2));

        site.idle(3.2, "shelf");
        assertThat(site.story()).containsExactly("arrived dock", "arrived dock", "departed dock");
        assertThat(site.last().reader()).isEqualTo("shelf");
    }
}

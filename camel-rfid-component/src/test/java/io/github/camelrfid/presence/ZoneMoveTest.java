package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZoneMoveTest {
    private final TrackerFixture fixture = new TrackerFixture(PresenceRules.DEFAULT);

    /**
     * Simulates a period in which the readers "dock" and "shelf" read the tag with the given RSSI values. A null RSSI
     * means that the reader does not see the tag.
     */
    private void readFor(double seconds, @Nullable Integer dockDbm, @Nullable Integer shelfDbm) {
        fixture.run(
                seconds,
                () -> {
                    if (dockDbm != null) {
                        fixture.read(1, "dock", dockDbm);
                    }
                    if (shelfDbm != null) {
                        fixture.read(1, "shelf", shelfDbm);
                    }
                },
                "dock",
                "shelf");
    }

    @Test
    void aLeadOfTheMarginMovesATagAtTheFifthRead() {
        readFor(2, -56, null);
        readFor(0.8, -56, -50);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        readFor(0.2, -56, -50);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
        assertThat(fixture.last().fromZone()).isEqualTo("dock");
        assertThat(fixture.last().reader()).isEqualTo("shelf");
    }

    @Test
    void aSmallerLeadOrOneSpikeMovesNothing() {
        readFor(60, -55, -50);
        readFor(2, -55, -57);
        readFor(0.2, -55, -25);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aTagWithFewReadsMovesOnlyAfterItsZoneHasLostIt() {
        readFor(0.8, -70, null);
        readFor(2.8, null, -40);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        readFor(0.2, null, -40);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void withoutSignalsATagMovesWhenItsOwnZoneHasLostIt() {
        fixture.run(1, () -> fixture.read(1, "dock", null), "dock", "shelf");
        fixture.run(2.8, () -> fixture.read(1, "shelf", null), "dock", "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        fixture.idle(5, "dock", "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf", "departed shelf");
        assertThat(fixture.events.get(1).rssiDbm()).isNull();
    }

    @Test
    void aShortPassThroughAnotherZoneIsAMove() {
        readFor(5, -50, null);
        readFor(0.4, -50, -50);
        readFor(0.6, null, -50);
        readFor(5, null, null);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf", "departed shelf");
    }

    @ParameterizedTest
    @CsvSource({"-52, 1", ", 0.2"})
    void aNeighbourThatGetsTheLastReadsOfALeavingTagDoesNotGetTheTag(@Nullable Integer beforeDbm, double seconds) {
        readFor(10, -50, beforeDbm);
        readFor(seconds, null, -52);
        readFor(5, null, null);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(fixture.last().reader()).isEqualTo("dock");
    }

    @Test
    void aTagThatFadesFromBothZonesDoesNotMoveToTheSlowerOne() {
        readFor(10, -50, -52);
        readFor(2, -70, null);
        readFor(0.2, -70, -72);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @ParameterizedTest
    @ValueSource(ints = {-30, -70})
    void aTagMovesToTheStrongestOfSeveralNewZones(int dockDbm) {
        readFor(1, dockDbm, null);
        fixture.run(
                4,
                () -> {
                    fixture.read(1, "yard", -52);
                    fixture.read(1, "shelf", -50);
                    fixture.read(1, "gate", -52);
                },
                "dock",
                "shelf",
                "yard",
                "gate");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void newCrossTalkDoesNotBeatAZoneWhoseMeanStillLags() {
        readFor(5, -50, -56);
        fixture.run(
                1.4,
                () -> {
                    fixture.read(1, "dock", -62);
                    fixture.read(1, "yard", -52);
                },
                "dock",
                "shelf",
                "yard");
        readFor(2, -62, -50);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void crossTalkDoesNotMoveATagAwayFromAnOfflineReader() {
        readFor(5, -60, -62);
        fixture.run(10, () -> fixture.read(1, "shelf", -62), "shelf");
        fixture.run(60, () -> fixture.read(1, "shelf", -42), "shelf");
        readFor(5, -40, -42);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aMoveDuringAnOutageIsReportedAfterTheOutage() {
        readFor(5, -50, -52);
        fixture.run(60, () -> fixture.read(1, "dock", -50), "dock");
        fixture.idle(60, "dock");
        readFor(0.2, null, -50);

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void slowPollsStillMoveATagBySignal() {
        for (int round = 0; round < 5; round++) {
            fixture.read(1, "dock", -60);
            fixture.tracker.read(TrackerFixture.event(1, "dock", -50, fixture.millis), "shelf");
            fixture.round(0, 10, 10_000);
            fixture.millis += 10_000;
        }

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }
}

package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the adaptive presence rules: in which zone a tag is first reported, and when it is reported as moved. */
class AdaptiveZoneTest {
    private TrackerFixture fixture = withTwoZones(PresenceRules.ADAPTIVE);

    private static TrackerFixture withTwoZones(PresenceRules rules) {
        TrackerFixture fixture = new TrackerFixture(rules);
        fixture.tracker.declareZone("dock");
        fixture.tracker.declareZone("shelf");
        return fixture;
    }

    /**
     * Simulates {@code seconds} in which the readers "dock" and "shelf" read the tag with the given RSSI values. A null
     * value means that the reader does not see the tag.
     */
    private void readFor(double seconds, @Nullable Integer dockDbm, @Nullable Integer shelfDbm) {
        Runnable reads = () -> {
            readIfHeard("shelf", shelfDbm);
            readIfHeard("dock", dockDbm);
        };
        fixture.run(seconds, reads, "dock", "shelf");
    }

    private void readIfHeard(String reader, @Nullable Integer dbm) {
        if (dbm != null) {
            fixture.read(1, reader, dbm);
        }
    }

    private Instant now() {
        return TrackerFixture.START.plusMillis(fixture.millis);
    }

    @Test
    void withOneZoneATagArrivesAtItsFirstRead() {
        fixture = new TrackerFixture(PresenceRules.ADAPTIVE);
        fixture.read(1, "dock", -50);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void withSeveralZonesATagArrivesInTheStrongestWhenItsWaitEnds() {
        fixture.read(1, "shelf", -60);
        fixture.millis = 100;
        fixture.read(1, "dock", -50);
        fixture.tracker.decideArrivals(TrackerFixture.START.plusMillis(349));
        assertThat(fixture.events).isEmpty();
        fixture.tracker.decideArrivals(TrackerFixture.START.plusMillis(350));
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
        assertThat(fixture.last().time()).isEqualTo(TrackerFixture.START.plusMillis(350));
        assertThat(fixture.tracker.hasPendingArrivals()).isFalse();
    }

    @Test
    void aTagDoesNotWaitForTheNextRoundOfASlowlyPolledReader() {
        fixture.round(0, 10, 5000, 1);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aTagThatLeavesBeforeItsWaitEndsStillArrives() {
        fixture = withTwoZones(PresenceRules.ADAPTIVE.withDepartAfter(Duration.ofMillis(100)));
        fixture.read(1, "dock", -50);
        fixture.tracker.elapse("dock", Duration.ZERO, now());
        fixture.tracker.elapse("dock", Duration.ofMillis(100), now().plusMillis(100));
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void arriveAfterReadsAndMoveMarginDbKeepTheirMeaning() {
        fixture = withTwoZones(PresenceRules.ADAPTIVE.withArriveAfterReads(1).withMoveMarginDb(12));
        fixture.read(1, "shelf", -61);
        assertThat(fixture.eventSummaries()).containsExactly("arrived shelf");
        readFor(60, -50, -61);
        assertThat(fixture.events).hasSize(1);
        readFor(2, -50, -62);
        assertThat(fixture.eventSummaries()).containsExactly("arrived shelf", "moved dock");
    }

    @Test
    void aLargeLeadMovesATagSoonerThanASmallLead() {
        readFor(20, -50, -65);
        readFor(0.6, -65, -50);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
        readFor(20, -65, -50);
        readFor(0.6, -50, -55);
        assertThat(fixture.events).hasSize(2);
        readFor(5, -50, -55);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf", "moved dock");
    }

    @Test
    void aTinyLeadOrOneSpikeMovesNothing() {
        readFor(2, -50, -55);
        readFor(60, -51, -50);
        readFor(2, -50, -55);
        readFor(0.2, -50, -42);
        readFor(2, -50, -55);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aRestlessSignalBetweenTwoEqualZonesMovesNothing() {
        Random random = new Random(1);
        readFor(1, -50, -55);
        for (int i = 0; i < 3000; i++) {
            readFor(0.2, -55 + random.nextInt(11), -55 + random.nextInt(11));
        }
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    /**
     * Antennas 1 and 3 belong to the zone "dock", and antennas 2 and 4 to the zone "shelf". The tag's signal is
     * strongest at antenna 1, but only 5 dB stronger than at antenna 2.
     */
    @ParameterizedTest
    @ValueSource(ints = {20, 100, 500, 1000})
    void aReaderThatStaysOnEachAntennaDoesNotMoveAStandingTag(int dwellMillis) {
        int[] dbm = {-50, -55, -70, -58};
        for (; fixture.millis < 120_000; fixture.millis += 20) {
            int index = (int) (fixture.millis / dwellMillis % dbm.length);
            TagRead read = new TagRead(TagType.GEN2, TrackerFixture.id(1), null, index + 1, dbm[index], null);
            fixture.tracker.read(TagEvent.of(read, "r", now()), index % 2 == 0 ? "dock" : "shelf");
            fixture.tracker.tick("r", now());
        }
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aTagThatLeavesDuringAnotherAntennasTurnDepartsFromItsOwnZone() {
        for (int cycle = 0; cycle < 10; cycle++) {
            readFor(2, -50, null);
            readFor(2, null, -60);
        }
        readFor(20, null, null);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aTagMovesToAWeakerZoneWhenItsOwnZoneFallsSilent() {
        readFor(30, -50, -56);
        readFor(2.4, null, -56);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void aNeighbourThatGetsTheLastReadsOfALeavingTagDoesNotGetTheTag() {
        readFor(30, -50, -52);
        readFor(1, null, -52);
        readFor(10, null, null);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void withoutRssiATagMovesWhenItsOwnZoneHasLostIt() {
        fixture.run(60, () -> fixture.read(1, "dock", null), "dock", "shelf");
        fixture.run(2.8, () -> fixture.read(1, "shelf", null), "dock", "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
        fixture.run(0.4, () -> fixture.read(1, "shelf", null), "dock", "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @Test
    void aTieBetweenTwoStrongerZonesEndsWithOneMove() {
        readFor(5, -70, null);
        Runnable reads = () -> {
            fixture.read(1, "dock", -70);
            fixture.read(1, "shelf", -50);
            fixture.read(1, "yard", -50);
        };
        fixture.run(30, reads, "dock", "shelf", "yard");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "moved shelf");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOutageOfItsReaderDoesNotMoveATag(boolean isReported) {
        readFor(30, -60, -62);
        if (isReported) {
            fixture.tracker.pause("dock");
        } else {
            fixture.run(4, () -> fixture.read(1, "shelf", -62), "shelf");
        }
        fixture.run(60, () -> fixture.read(1, "shelf", -42), "shelf");
        readFor(5, -40, -42);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void delayedReadsDoNotPullATagBack() {
        fixture.millis = 20_000;
        readFor(10, -70, null);
        fixture.millis = 0;
        fixture.run(15, () -> fixture.read(1, "shelf", -40), "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");
    }
}

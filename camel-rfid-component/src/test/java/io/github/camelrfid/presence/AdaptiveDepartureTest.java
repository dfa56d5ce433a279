package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.EventType;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AdaptiveDepartureTest {
    private TrackerFixture fixture = new TrackerFixture(PresenceRules.ADAPTIVE);

    private void readSteadily(double seconds) {
        fixture.run(seconds, () -> fixture.read(1, "dock", -50), "dock");
    }

    private void readWithGaps(double... gapSeconds) {
        for (double gap : gapSeconds) {
            fixture.idle(gap - 0.2, "dock");
            readSteadily(0.2);
        }
    }

    /** Advances the clock until the tag departs, and returns the seconds between its last read and its departure. */
    private double secondsToDepart() {
        fixture.idle(100, "dock");
        assertThat(fixture.last().type()).isEqualTo(EventType.DEPARTED);
        return Duration.between(fixture.last().lastSeen(), fixture.last().time())
                        .toMillis()
                / 1000.0;
    }

    @Test
    void aNewTagWaitsLongerThanATagThatIsReadWell() {
        readSteadily(0.2);
        assertThat(secondsToDepart()).isEqualTo(6.4);
        readSteadily(60);
        assertThat(secondsToDepart()).isEqualTo(3);
    }

    @Test
    void aTagsOwnGapsExtendItsWaitUpToTheMaximum() {
        readWithGaps(1, 5, 8, 12, 19, 19);
        assertThat(secondsToDepart()).isEqualTo(20);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aLongGapIsForgottenWhenTheTagIsReadWellAgain() {
        readWithGaps(1, 5, 8);
        readSteadily(120);
        assertThat(secondsToDepart()).isEqualTo(3);
    }

    @Test
    void aTagThatReturnsSoonDoesNotDepartAgainAfterTheSameGap() {
        readSteadily(60);
        readWithGaps(10, 10, 10);
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock", "arrived dock");
    }

    @Test
    void departAfterAloneIsAFixedWait() {
        fixture = new TrackerFixture(PresenceRules.ADAPTIVE.withDepartAfter(Duration.ofSeconds(3)));
        readWithGaps(1, 2.8, 2.8);
        assertThat(secondsToDepart()).isEqualTo(3);
    }

    @Test
    void maxDepartAfterBoundsTheWait() {
        fixture = new TrackerFixture(PresenceRules.ADAPTIVE.withMaxDepartAfter(Duration.ofSeconds(7)));
        readWithGaps(1, 5, 6);
        assertThat(secondsToDepart()).isEqualTo(7);
        assertThatThrownBy(() -> PresenceRules.ADAPTIVE.withMaxDepartAfter(Duration.ofSeconds(2)))
                .hasMessageStartingWith("maxDepartAfter must be from departAfter (3000 ms)");
    }

    @Test
    void anOutageIsNeitherADepartureNorALongGap() {
        readWithGaps(1, 5);
        fixture.idle(5, "dock");
        fixture.run(600, () -> fixture.read(2, "shelf", -50), "shelf");
        assertThat(fixture.tracker.holdsTags("dock")).isTrue();
        assertThat(fixture.tracker.present("dock")).hasSize(1);
        readSteadily(120);
        fixture.millis += 600_000;
        readSteadily(0.2);
        assertThat(secondsToDepart()).isLessThanOrEqualTo(4);
    }

    @Test
    void aWeakZoneThatSeldomReadsTheTagDoesNotDelayItsDeparture() {
        readSteadily(1);
        for (int i = 0; i < 20; i++) {
            fixture.tracker.read(TrackerFixture.event(1, "dock", -75, fixture.millis), "shelf");
            readSteadily(i < 19 ? 5 : 0.2);
        }
        assertThat(secondsToDepart()).isEqualTo(3);
        assertThat(fixture.tracker.holdsTags("dock")).isFalse();
    }

    @Test
    void aStateBuiltFromValuesRestoresWithoutEventsAndThenFollowsTheReads() {
        for (int tag = 1; tag <= 3; tag++) {
            fixture.tracker.restore(TagState.of(
                    TrackerFixture.event(tag, "dock", -50, 0).read(),
                    "dock",
                    "dock",
                    TrackerFixture.START,
                    TrackerFixture.START,
                    7));
        }
        fixture.millis = 600_000;
        fixture.run(
                10,
                () -> {
                    fixture.read(1, "dock", -50);
                    fixture.read(2, "shelf", -50);
                },
                "dock",
                "shelf");
        assertThat(fixture.eventSummaries()).containsExactly("departed dock", "moved shelf");
        assertThat(fixture.events.get(0).tagId()).isEqualTo(TrackerFixture.id(3));
        assertThat(fixture.events.get(0).readCount()).isEqualTo(7);
    }

    @Test
    void randomReadsPausesAndRestartsGiveAConsistentHistoryThatEndsEmpty() {
        String[] readers = {"dock", "dock-2", "shelf", "exit"};
        Random random = new Random(1);
        for (int step = 0; step < 3000; step++) {
            String reader = readers[random.nextInt(readers.length)];
            switch (random.nextInt(40)) {
                case 0 -> fixture.tracker.pause(reader);
                case 1 -> fixture.idle(random.nextInt(12), readers);
                case 2 -> fixture.restart();
                default -> fixture.run(0.2, () -> fixture.read(1, reader, -40 - random.nextInt(40)), reader);
            }
        }
        fixture.idle(30, readers);

        String zone = null;
        for (var event : fixture.events) {
            assertThat(zone).isEqualTo(event.type() == EventType.DEPARTED ? event.zone() : event.fromZone());
            zone = event.type() == EventType.DEPARTED ? null : event.zone();
        }
        assertThat(fixture.events).hasSizeGreaterThan(50);
        assertThat(zone).isNull();
        assertThat(fixture.tracker.size()).isZero();
    }
}

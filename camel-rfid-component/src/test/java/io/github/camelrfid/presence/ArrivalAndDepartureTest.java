package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrivalAndDepartureTest {
    private final TrackerFixture fixture = new TrackerFixture(PresenceRules.DEFAULT);

    @Test
    void aTagArrivesOnceAndItsDepartureSummarisesItsReads() {
        fixture.run(10, () -> fixture.read(1, "dock", -50), "dock");
        fixture.idle(2.8, "dock");
        assertThat(fixture.eventSummaries()).containsExactly("arrived dock");

        fixture.idle(10, "dock");

        assertThat(fixture.eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(fixture.last().time()).isEqualTo(TrackerFixture.START.plusSeconds(13));
        assertThat(fixture.last().firstSeen()).isEqualTo(TrackerFixture.START.plusMillis(200));
        assertThat(fixture.last().lastSeen()).isEqualTo(TrackerFixture.START.plusSeconds(10));
        assertThat(fixture.last().readCount()).isEqualTo(50);
        assertThat(fixture.last().pc()).isEqualTo("3000");
        assertThat(fixture.tracker.size()).isZero();
    }

    @Test
    void aTagThatComesBackArrivesAgain() {
        for (int stay = 0; stay < 2; stay++) {
            fixture.run(1, () -> fixture.read(1, "dock", -50), "dock");
            fixture.idle(3, "dock");
        }

        assertThat(fixture.eventSummaries())
                .containsExactly("arrived dock", "departed dock", "arrived dock", "departed dock");
        assertThat(fixture.last().readCount()).isEqualTo(5);
    }

    @Test
    void strayReadsNeverAddUpAndAreForgotten() {
        TrackerFixture strict = new TrackerFixture(PresenceRules.DEFAULT.withArriveAfterReads(3));
        for (int visit = 0; visit < 5; visit++) {
            strict.run(0.4, () -> strict.read(1, "dock", -50), "dock");
            assertThat(strict.tracker.present()).isEmpty();
            strict.idle(3, "dock");
        }
        assertThat(strict.events).isEmpty();
        assertThat(strict.tracker.size()).isZero();
        assertThat(strict.store).isEmpty();

        strict.run(0.6, () -> strict.read(1, "dock", -50), "dock");
        assertThat(strict.eventSummaries()).containsExactly("arrived dock");
    }

    @Test
    void aTagArrivesInTheZoneWithTheStrongestRssi() {
        TrackerFixture strict = new TrackerFixture(PresenceRules.DEFAULT.withArriveAfterReads(3));
        strict.read(1, "shelf", -60);
        strict.read(1, "dock", -50);
        strict.read(1, "shelf", -60);

        assertThat(strict.eventSummaries()).containsExactly("arrived dock");
        assertThat(strict.last().reader()).isEqualTo("dock");
        assertThat(strict.last().rssiDbm()).isEqualTo(-50);
    }

    @Test
    void listsThePresentTagsOfAZone() {
        fixture.read(1, "dock", -50);
        fixture.read(1, "shelf", -52);
        fixture.read(2, "shelf", -50);

        assertThat(fixture.tracker.present("dock").map(TagState::tagId)).containsExactly(TrackerFixture.id(1));
        assertThat(fixture.tracker.present("shelf").map(TagState::tagId)).containsExactly(TrackerFixture.id(2));
        assertThat(fixture.tracker.present("yard")).isEmpty();
        assertThat(fixture.tracker.present().map(TagState::readCount)).containsExactlyInAnyOrder(2L, 1L);
    }

    @Test
    void rejectsNewTagsAtMaxTagsAndKeepsTrackingTheRest() {
        TrackerFixture small = new TrackerFixture(PresenceRules.DEFAULT.withMaxTags(2));

        assertThat(Stream.of(1, 2, 3, 1).map(tag -> small.read(tag, "dock", -50)))
                .containsExactly(true, true, false, true);
        assertThat(small.tracker.droppedReads()).isEqualTo(1);

        small.run(4, () -> small.read(1, "dock", -50), "dock");
        assertThat(small.read(3, "dock", -50)).isTrue();
        assertThat(small.eventSummaries())
                .containsExactly("arrived dock", "arrived dock", "departed dock", "arrived dock");
    }

    @Test
    void aCallbackThatThrowsLosesOnlyItsOwnEvent() {
        List<TagId> departed = new ArrayList<>();
        fixture.tracker = new PresenceTracker(PresenceRules.DEFAULT, event -> {
            if (event.type() == EventType.DEPARTED && departed.add(event.tagId()) && departed.size() == 1) {
                throw new IllegalStateException("full");
            }
        });
        fixture.read(1, "dock", -50);
        fixture.read(2, "dock", -50);

        assertThatThrownBy(() -> fixture.idle(4, "dock")).hasMessage("full");
        fixture.idle(0.2, "dock");

        assertThat(departed).containsExactly(TrackerFixture.id(1), TrackerFixture.id(2));
    }

    @ParameterizedTest
    @CsvSource({
        "0, PT3S, 6, 1, arriveAfterReads",
        "1, PT0S, 6, 1, departAfter",
        "1, P366D, 6, 1, departAfter",
        "1, PT3S, -1, 1, moveMarginDb",
        "1, PT3S, NaN, 1, moveMarginDb",
        "1, PT3S, 6, 0, maxTags"
    })
    void aRuleOutOfRangeIsRefusedByName(int reads, Duration departAfter, double marginDb, int maxTags, String name) {
        assertThatThrownBy(() -> PresenceRules.DEFAULT
                        .withArriveAfterReads(reads)
                        .withDepartAfter(departAfter)
                        .withMoveMarginDb(marginDb)
                        .withMaxTags(maxTags))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(name + " must be");
    }
}

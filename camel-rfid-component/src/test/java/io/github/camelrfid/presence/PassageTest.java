package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Moves tags through a simulated door. The reader {@code outside} is at 0 m and the reader {@code inside} at 1 m. Each
 * reader has a range of 1.5 m, over which a tag's signal falls from -45 to -70 dBm.
 */
class PassageTest {
    private static final int TAGS = 200;
    private static final List<String> READERS = List.of("outside", "inside");

    private final List<TagEvent> events = new ArrayList<>();
    private final PresenceTracker tracker = new PresenceTracker(PresenceRules.ADAPTIVE.withPassages(true), events::add);
    private final Random random = new Random(1);
    private long millis;
    private int pollMillis = 200;
    private double noiseDb = 1;
    private int readerOffsetMillis;
    private double missRate;
    private boolean hasRssi = true;

    /**
     * Moves tags past the readers. {@code path} maps the time in seconds to a tag's position in metres. The tags' start
     * times are spread over one poll interval.
     */
    private void move(int tags, double seconds, DoubleUnaryOperator path, List<String> readers) {
        long start = millis;
        for (long poll = start; poll < start + seconds * 1000; poll += pollMillis, millis = poll) {
            for (String reader : readers) {
                millis = poll + (long) readerOffsetMillis * READERS.indexOf(reader);
                for (int tag = 0; tag < tags; tag++) {
                    double time = (millis - start - (double) pollMillis * tag / tags) / 1000;
                    read(tag, reader, Math.abs(path.applyAsDouble(time) - READERS.indexOf(reader)) / 1.5);
                }
                tracker.tick(reader, now());
            }
        }
    }

    private void read(int tag, String reader, double shareOfRange) {
        if (shareOfRange < 1 && random.nextDouble() >= missRate) {
            int dbm = (int) Math.round(-45 - 25 * shareOfRange * shareOfRange + noiseDb * random.nextGaussian());
            tracker.read(TrackerFixture.event(tag, reader, hasRssi ? dbm : null, millis), reader);
        }
    }

    private void moveAndLeave(int tags, double seconds, DoubleUnaryOperator path) {
        move(tags, seconds, path, READERS);
        move(0, 8, time -> 0, READERS);
        assertThat(tracker.size()).isZero();
    }

    private Instant now() {
        return TrackerFixture.START.plusMillis(millis);
    }

    private List<String> passages() {
        return events.stream()
                .map(event -> event.type() + " " + event.fromZone() + ">" + event.zone() + " at " + event.reader())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"0.2, 200", "0.5, 200", "1, 200", "2, 200", "3, 333", "3, 200", "3, 150", "3, 100", "3, 20", "0.5, 1000"
    })
    void everyTagThatCrossesPassesOnceInItsDirection(double speed, int pollMillis) {
        this.pollMillis = pollMillis;
        moveAndLeave(TAGS, 5 / speed + 1, time -> time * speed - 1.6);
        assertThat(passages()).hasSize(TAGS).containsOnly("passed outside>inside at inside");
        assertThat(events).map(TagEvent::tagId).doesNotHaveDuplicates();
        events.clear();
        moveAndLeave(TAGS, 5 / speed + 1, time -> 2.6 - time * speed);
        assertThat(passages()).hasSize(TAGS).containsOnly("passed inside>outside at outside");
    }

    @Test
    void withNoiseAndMissedReadsMostTagsPassAndNoneIsReversed() {
        pollMillis = 100;
        noiseDb = 3;
        missRate = 0.3;
        moveAndLeave(TAGS, 3, time -> time * 3 - 1.6);
        assertThat(passages()).containsOnly("passed outside>inside at inside");
        assertThat(events).hasSizeGreaterThan(TAGS * 9 / 10);
        assertThat(tracker.undecidedPassages()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"-1", "-0.4", "0", "0.5", "1.4"})
    void aTagThatStandsNearTheDoorDoesNotPass(double position) {
        noiseDb = 2;
        missRate = 0.3;
        moveAndLeave(TAGS, 20, time -> position);
        assertThat(events).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"-0.2, 1", "0.5, 1", "1.2, 0.5", "1.2, 3", "2.2, 2"})
    void aTagThatTurnsBackDoesNotPass(double farthest, double speed) {
        double turn = (farthest + 1.6) / speed;
        moveAndLeave(TAGS, 2 * turn + 1, time -> farthest - speed * Math.abs(time - turn));
        assertThat(events).isEmpty();
        assertThat(tracker.undecidedPassages()).isZero();
    }

    @Test
    void aTagMayWaitBeforeOrAfterItCrosses() {
        moveAndLeave(20, 62, time -> Math.max(0, 3 * (time - 60)) - 0.3);
        moveAndLeave(20, 62, time -> Math.min(1.3, 3 * time - 1.6));
        assertThat(passages()).hasSize(40).containsOnly("passed outside>inside at inside");
    }

    @ParameterizedTest
    @CsvSource({"1, 300, 0", "2, 300, 0", "3, 200, 0", "3, 300, 10"})
    void aTagThatWaitsInRangePassesUnderSlowPollsToo(double speed, int pollMillis, int mayBeMissed) {
        this.pollMillis = pollMillis;
        moveAndLeave(TAGS, 14, time -> Math.max(0, speed * (time - 10)) - 0.3);
        moveAndLeave(TAGS, 14, time -> Math.min(1.2, speed * time - 1.6));

        assertThat(passages())
                .hasSizeBetween(2 * TAGS - mayBeMissed, 2 * TAGS)
                .containsOnly("passed outside>inside at inside");
    }

    @Test
    void readersThatPollAtDifferentMomentsSeeEveryFastTagPass() {
        pollMillis = 300;
        noiseDb = 0;
        for (int offset = 10; offset < pollMillis; offset += 40) {
            readerOffsetMillis = offset;
            events.clear();
            moveAndLeave(50, 3, time -> time * 3 - 2.6);

            assertThat(passages()).as("offset %d", offset).hasSize(50).containsOnly("passed outside>inside at inside");
        }
    }

    @Test
    void aVeryNoisyTagThatStandsInTheDoorSeldomPasses() {
        pollMillis = 300;
        noiseDb = 4;
        missRate = 0.3;
        moveAndLeave(2 * TAGS, 15, time -> 0.5);

        assertThat(events).hasSizeLessThanOrEqualTo(2 * TAGS / 100);
    }

    @Test
    void withoutRssiTheOrderOfTheReadsDecides() {
        hasRssi = false;
        moveAndLeave(20, 6, time -> time - 1.6);
        moveAndLeave(20, 6, time -> 0.5);
        assertThat(passages()).hasSize(20).containsOnly("passed outside>inside at inside");
    }

    @Test
    void oneReadInEachZoneIsCountedAsUndecided() {
        moveAndLeave(1, 0.4, time -> time < 0.1 ? -1 : 2);
        assertThat(events).isEmpty();
        assertThat(tracker.undecidedPassages()).isEqualTo(1);
    }

    @Test
    void outagesDoNotMakeAStandingTagPass() {
        tracker.pause("inside");
        move(1, 5, time -> 0.5, List.of("outside"));
        move(1, 5, time -> 0.5, READERS);
        tracker.pause("outside");
        move(1, 5, time -> 0.5, List.of("inside"));
        moveAndLeave(0, 1, time -> 0.5);
        assertThat(events).isEmpty();
    }

    @Test
    void aPassageIsReportedOnlyWhenTheTagHasLeftTheField() {
        move(1, 30, time -> Math.min(1.3, time - 1.6), READERS);
        assertThat(events).isEmpty();
        assertThat(tracker.present()).isEmpty();
        Instant left = now();
        moveAndLeave(0, 0, time -> 0);
        assertThat(events).singleElement().extracting(TagEvent::time).isEqualTo(left.plusMillis(2800));
    }
}

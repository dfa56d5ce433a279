package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests a tracker from {@link PresenceTracker#live} with two readers, while the wall clock jumps and the monotonic
 * clock runs normally.
 */
class WallClockJumpTest {
    private static final TagId TAG = TagId.of("3034257BF7194E4000001A85");
    private static final Duration PERIOD = Duration.ofMillis(100);
    private static final Instant START = Instant.parse("2026-12-21T10:00:00Z");
    private static final PresenceRules RULES = PresenceRules.DEFAULT.withDepartAfter(Duration.ofSeconds(1));

    /**
     * Selects how a test tells the tracker that a reader is still reading. Each constant stands for one method of
     * {@link PresenceTracker}.
     */
    enum Report {
        ROUND,
        TICK,
        ELAPSE
    }

    private final List<TagEvent> events = new ArrayList<>();
    private Instant wallClock = START;
    private long nanos = -7_000_000_000L;
    private PresenceTracker tracker = PresenceTracker.live(RULES, events::add, () -> nanos);

    static Stream<Arguments> steps() {
        return Stream.of(Duration.ofSeconds(10), Duration.ofHours(1), Duration.ofDays(3650))
                .flatMap(step -> Stream.of(step, step.negated()))
                .flatMap(step -> Stream.of(Report.values()).map(report -> Arguments.of(step, report)));
    }

    @ParameterizedTest
    @MethodSource("steps")
    void aTagDepartsOnTimeAndShowsTheWallClock(Duration step, Report report) {
        run(report, 5, Map.of("dock", -50));
        wallClock = wallClock.plus(step);
        run(report, 1, Map.of("dock", -50));
        Instant lastSeen = wallClock;
        TagState state = tracker.present().findFirst().orElseThrow();

        run(report, 9, Map.of());
        assertThat(eventSummaries()).containsExactly("arrived dock");
        run(report, 1, Map.of());

        assertThat(eventSummaries()).containsExactly("arrived dock", "departed dock");
        TagEvent departed = events.get(1);
        assertThat(departed.time()).isEqualTo(wallClock);
        assertThat(departed.firstSeen()).isEqualTo(state.firstSeen()).isEqualTo(START.plus(PERIOD));
        assertThat(departed.lastSeen()).isEqualTo(state.lastSeen()).isEqualTo(lastSeen);
    }

    @ParameterizedTest
    @MethodSource("steps")
    void aStepDuringAnAbsenceNeitherHastensNorDelaysTheDeparture(Duration step, Report report) {
        run(report, 5, Map.of("dock", -50));
        run(report, 4, Map.of());
        wallClock = wallClock.plus(step);

        run(report, 5, Map.of());
        assertThat(eventSummaries()).containsExactly("arrived dock");
        run(report, 1, Map.of());

        assertThat(eventSummaries()).containsExactly("arrived dock", "departed dock");
        assertThat(events.get(1).time()).isEqualTo(wallClock);
    }

    @ParameterizedTest
    @MethodSource("steps")
    void aTagThatReturnsArrivesAgain(Duration step, Report report) {
        run(report, 120, Map.of("dock", -50));
        run(report, 10, Map.of());
        wallClock = wallClock.plus(step);

        run(report, 1, Map.of("dock", -50));

        assertThat(eventSummaries()).containsExactly("arrived dock", "departed dock", "arrived dock");
        assertThat(events.get(2).time()).isEqualTo(wallClock);
    }

    @ParameterizedTest
    @MethodSource("steps")
    void aTagMovesBySignalAndByAbsence(Duration step, Report report) {
        run(report, 10, Map.of("dock", -60));
        wallClock = wallClock.plus(step);
        run(report, 5, Map.of("dock", -60, "shelf", -40));
        assertThat(eventSummaries()).containsExactly("arrived dock", "moved shelf");

        wallClock = wallClock.plus(step);
        run(report, 10, Map.of("dock", -60));

        assertThat(eventSummaries()).containsExactly("arrived dock", "moved shelf", "moved dock");
        assertThat(events.get(2).time()).isEqualTo(wallClock);
    }

    @ParameterizedTest
    @MethodSource("steps")
    void aStateThatSpansAClockStepIsRestoredUnchanged(Duration step, Report report) {
        run(report, 3, Map.of("dock", -50));
        wallClock = wallClock.plus(step);
        run(report, 3, Map.of("dock", -50));
        TagState state = tracker.state(TAG).orElseThrow();

        nanos = 123_000_000_000L;
        tracker = PresenceTracker.live(RULES, events::add, () -> nanos);
        tracker.restore(TagState.fromJson(state.toJson()));

        assertThat(tracker.state(TAG)).contains(state);
        run(report, 11, Map.of());
        assertThat(eventSummaries()).containsExactly("arrived dock", "departed dock");
    }

    /**
     * Simulates {@code periods} intervals of 100 ms. The given readers read the tag in every interval. Each reader's
     * zone has the reader's name.
     */
    private void run(Report report, int periods, Map<String, Integer> rssiDbmByReader) {
        for (int period = 0; period < periods; period++) {
            nanos += PERIOD.toNanos();
            wallClock = wallClock.plus(PERIOD);
            for (String reader : List.of("dock", "shelf")) {
                Integer rssiDbm = rssiDbmByReader.get(reader);
                if (rssiDbm != null) {
                    TagRead read = new TagRead(TagType.GEN2, TAG, null, 1, rssiDbm, null);
                    tracker.read(TagEvent.of(read, reader, wallClock), reader);
                }
                switch (report) {
                    case ROUND -> tracker.round(reader, wallClock.minusMillis(20), wallClock, PERIOD);
                    case TICK -> tracker.tick(reader, wallClock);
                    case ELAPSE -> tracker.elapse(reader, PERIOD, wallClock);
                }
            }
        }
    }

    private List<String> eventSummaries() {
        return events.stream().map(event -> event.type() + " " + event.zone()).toList();
    }
}

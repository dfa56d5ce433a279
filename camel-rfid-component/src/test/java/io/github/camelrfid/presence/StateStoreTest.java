package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateStoreTest {
    private final Site site = new Site(PresenceRules.DEFAULT);

    private void readInBothZones() {
        site.read(1, "dock", -50);
        site.read(1, "shelf", -52);
    }

    /** Gives the reads and ticks of the reader {@code shelf} from a time long past. */
    private void backlog(long fromMillis, double secondsSeen, int rssiDbm) {
        long now = site.millis;
        site.millis = fromMillis;
        site.run(secondsSeen, () -> site.read(1, "shelf", rssiDbm), "shelf");
        site.idle((now - site.millis) / 1000.0, "shelf");
    }

    @Test
    void aRestoredTrackerCarriesOnWithTheSameStay() {
        site.run(2, this::readInBothZones, "dock", "shelf");
        TagState before = site.tracker.state(Site.id(1)).orElseThrow();
        site.millis += 600_000;

        site.restart();
        assertThat(site.tracker.present()).containsExactly(before);
        site.idle(2, "dock", "shelf");
        site.run(2, this::readInBothZones, "dock", "shelf");
        site.idle(3, "dock", "shelf");

        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
        assertThat(site.last().readCount()).isEqualTo(40);
        assertThat(site.last().firstSeen()).isEqualTo(before.firstSeen());
    }

    @Test
    void restoringATrackedTagReplacesIt() {
        site.run(2, this::readInBothZones, "dock", "shelf");
        site.tracker.restore(site.tracker.state(Site.id(1)).orElseThrow());
        site.idle(10, "dock", "shelf");

        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aBacklogDoesNotPullATagBackToWhereItWas() {
        site.millis = 20_000;
        site.run(10, () -> site.read(1, "dock", -70), "dock");
        backlog(0, 15, -40);

        assertThat(site.story()).containsExactly("arrived dock");
    }

    @Test
    void aBacklogOfCrossTalkEndsAHeldStayWithoutAMove() {
        site.run(2, this::readInBothZones, "dock", "shelf");
        site.run(8, () -> site.read(1, "dock", -50), "dock");
        site.idle(20, "dock");
        backlog(2000, 8.4, -52);

        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aBacklogDoesNotRepeatAStayThatHasEndedEvenAfterARestart() {
        site.run(10, () -> site.read(1, "dock", -50), "dock");
        site.idle(20, "dock");
        site.restart();
        backlog(0, 10.4, -52);

        assertThat(site.story()).containsExactly("arrived dock", "departed dock");
    }

    @Test
    void aStayThatOnlyTheBacklogKnowsIsToldWithItsOwnTimes() {
        site.idle(60, "dock");
        backlog(0, 10, -50);

        assertThat(site.story()).containsExactly("arrived shelf", "departed shelf");
        assertThat(site.last().time()).isEqualTo(Site.START.plusSeconds(13));
    }

    @Test
    void theStoreDoesNotGrowWithTheTagsThatHaveGone() {
        Site small = new Site(PresenceRules.DEFAULT.withMaxTags(2));
        for (int tag = 1; tag <= 10; tag++) {
            small.read(tag, "dock", -50);
            small.idle(4, "dock");
        }

        assertThat(small.store).containsOnlyKeys(Site.id(9), Site.id(10));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            null | it is null
            {} | tag is missing
            {"firstSeen":"soon"} | soon
            {"tag": | end-of-input
            """)
    void whatIsNoStateIsRefusedWithItsReason(String json, String reason) {
        assertThatThrownBy(() -> TagState.fromJson(json))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Not a tag's state", reason);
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

        site.tracker.restore(state);

        assertThat(site.tracker.present("dock")).containsExactly(state);
        assertThat(state.epc().serial()).isEqualTo("6789");
        assertThat(state.isPresent()).isTrue();
        assertThat(TagState.fromJson(stay.formatted("")).isPresent()).isFalse();
    }
}

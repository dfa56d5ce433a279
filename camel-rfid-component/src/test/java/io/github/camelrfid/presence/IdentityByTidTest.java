package io.github.camelrfid.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class IdentityByTidTest {
    private static final PresenceRules BY_TID = PresenceRules.ADAPTIVE.withIdentifyByTid(true);

    private TrackerFixture fixture = new TrackerFixture(BY_TID);

    private static TagRead tag(String epc, @Nullable String tid) {
        return new TagRead(TagType.GEN2, TagId.of(epc), null, 1, -50, null, new TagRead.Details(null, tid));
    }

    private void read(@Nullable String tid) {
        TagEvent read = TagEvent.of(tag("3000", tid), "dock", TrackerFixture.START.plusMillis(fixture.millis));
        fixture.tracker.read(read, "dock");
    }

    @Test
    void tagsThatShareAnEpcArriveAndDepartSeparatelyEvenAfterARestart() {
        read("E201");
        read("E202");
        read(null);
        fixture.restart();
        fixture.run(10, () -> read("E202"), "dock");

        assertThat(fixture.events)
                .map(event -> event.type() + " " + event.tid())
                .containsExactlyInAnyOrder(
                        "arrived E201", "arrived E202", "arrived null", "departed E201", "departed null");
        assertThat(fixture.tracker.state(BY_TID.keyOf(tag("3000", "E202"))).orElseThrow())
                .extracting(TagState::tid, TagState::isPresent)
                .containsExactly("E202", true);
    }

    @Test
    void byEpcTheyAreOneTagWhichTakesTheFirstTidThatIsRead() {
        fixture = new TrackerFixture(PresenceRules.ADAPTIVE);
        read(null);
        read("E201");
        read("E202");
        fixture.idle(10, "dock");

        assertThat(fixture.events).map(TagEvent::tid).containsExactly(null, "E201");
    }

    @Test
    void aKeyDependsOnBothIdsWhateverTheirLength() {
        String longest = "AB".repeat(TagId.MAX_BYTES);
        assertThat(Stream.of(
                                tag("3000", "E201"),
                                tag("3001", "E201"),
                                tag("E201", null),
                                tag(longest, "E201"),
                                tag(longest, "E202"))
                        .map(BY_TID::keyOf))
                .doesNotHaveDuplicates();
    }

    @Test
    void rulesThatDifferInOneRespectAreNotEqual() {
        assertThat(Stream.of(
                        PresenceRules.DEFAULT,
                        PresenceRules.ADAPTIVE,
                        BY_TID,
                        BY_TID.withPassages(true),
                        BY_TID.withArriveAfterReads(1),
                        BY_TID.withMoveMarginDb(6),
                        BY_TID.withDepartAfter(BY_TID.departAfter())))
                .doesNotHaveDuplicates()
                .map(PresenceRules::toString)
                .doesNotHaveDuplicates();
        assertThat(PresenceRules.ADAPTIVE.withIdentifyByTid(true))
                .isEqualTo(BY_TID)
                .hasSameHashCodeAs(BY_TID);
    }
}

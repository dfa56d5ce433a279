package io.github.camelrfid.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Json;
import java.time.Instant;
import java.util.Collections;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that the hand-written JSON writer produces the same output as Jackson. */
class EventJsonTest {
    @Property(tries = 300)
    void anyTextRoundTripsThroughJson(@ForAll String reader, @ForAll String zone, @ForAll String data) {
        TagRead read = new TagRead(TagType.GEN2, TagId.of("E200"), null, null, null, data);

        String json = TagEvent.of(read, reader, Instant.EPOCH).arrived(zone).toJson();

        assertThat(Json.readObject(json)).contains(entry("reader", reader), entry("zone", zone), entry("data", data));
        assertThat(json).isEqualTo(Json.write(Json.readObject(json)));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void roundIncludesEachEpcEvenWithAQuoteInTheSerial(int tags) {
        Epc epc = Epc.sgtin("80614141123458", 7, "a\"b", 1);
        TagEvent read = TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(epc.bytes())), "a\\b", Instant.EPOCH);

        TagRound round = TagRound.of(Collections.nCopies(tags, read), true, "dock", Instant.EPOCH);

        assertThat(read.toMap()).contains(entry("epc", epc.toMap()), entry("reader", "a\\b"));
        assertThat(round.toMap())
                .contains(entry("incomplete", true), entry("tags", Collections.nCopies(tags, read.toMap())));
    }

    @Test
    void tagIdRangePastTheArrayEndIsRejected() {
        assertThatThrownBy(() -> TagId.of(new byte[] {1, 2}, 0, 4)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}

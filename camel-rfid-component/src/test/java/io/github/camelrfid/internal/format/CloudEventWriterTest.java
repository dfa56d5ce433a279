package io.github.camelrfid.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Json;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CloudEventWriterTest {
    private static final Instant TIME = Instant.parse("2026-01-05T08:00:00.123Z");

    @Test
    void theEnvelopeNamesReaderAndTagAndHoldsTheWholeEvent() {
        TagEvent event = read("3034257BF7194E4000001A85").arrived("dock");

        assertThat(Json.readObject(CloudEventWriter.write(event)))
                .containsOnly(
                        entry("specversion", "1.0"),
                        entry("id", event.eventId()),
                        entry("source", "urn:camel-rfid:reader:dock%20%221%22"),
                        entry("type", "io.github.camelrfid.arrived"),
                        entry("subject", "3034257BF7194E4000001A85"),
                        entry("time", "2026-01-05T08:00:00.123Z"),
                        entry("datacontenttype", "application/json"),
                        entry("data", event.toMap()));
    }

    @Test
    void eventWithoutATagIdHasNoSubject() {
        assertThat(List.of(read(""), TagRound.of(List.of(), false, "r", TIME), LinkEvent.up("r", TIME)))
                .allSatisfy(event -> assertThat(Json.readObject(CloudEventWriter.write(event)))
                        .doesNotContainKey("subject")
                        .containsEntry("data", event.toMap()));
    }

    private static TagEvent read(String id) {
        return TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(id)), "dock \"1\"", TIME);
    }
}

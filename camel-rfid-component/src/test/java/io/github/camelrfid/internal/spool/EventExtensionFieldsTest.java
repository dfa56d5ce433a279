package io.github.camelrfid.internal.spool;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.EventSerializer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests the list of extension fields in an event that is stored in the spool. */
class EventExtensionFieldsTest {
    private static TagEvent event(String xpc) {
        TagRead read =
                new TagRead(TagType.GEN2, TagId.of("E200"), 0x1200, 1, -50, "CAFE", new TagRead.Details(xpc, null));
        return TagEvent.of(read, "dock", Instant.EPOCH);
    }

    @Test
    void xpcWordsAreStoredInEveryKindOfEvent() {
        TagRound round =
                TagRound.of(List.of(event("0080"), event(null), event("80801234")), false, "dock", Instant.EPOCH);

        assertThat(List.of(round, event("0080").moved("dock", "yard")))
                .allSatisfy(event -> assertThat(EventDeserializer.event(new EventSerializer().serialize(event))
                                .toJson())
                        .isEqualTo(event.toJson())
                        .contains("\"xpc\":\"0080\""));
    }

    @Test
    void aFieldWithAnUnknownKeyIsSkipped() {
        TagEvent event = event("0080").arrived("dock");
        String body = HexFormat.of().formatHex(new EventSerializer().serialize(event));
        String xpcEntry = "0204008000";
        assertThat(body).containsOnlyOnce(xpcEntry);

        byte[] withKey50 = HexFormat.of().parseHex(body.replace(xpcEntry, "6406010203" + xpcEntry));

        assertThat(EventDeserializer.event(withKey50).toJson()).isEqualTo(event.toJson());
    }
}

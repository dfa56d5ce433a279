package io.github.camelrfid.internal.presence;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EventsByReaderSplitterTest {
    @Test
    void eventsOfSeveralReadersKeepTheirOrder() {
        TagRead read = new TagRead(TagType.GEN2, TagId.of("01"), null, 1, -60, null);
        List<TagEvent> events = Stream.of("b", "b", "a", "b")
                .map(reader -> TagEvent.of(read, reader, Instant.EPOCH))
                .toList();
        List<String> runs = new ArrayList<>();

        EventsByReaderSplitter.forEach(events, (reader, run) -> runs.add(reader + run.size()));

        assertThat(runs).containsExactly("b2", "a1", "b1");
    }
}

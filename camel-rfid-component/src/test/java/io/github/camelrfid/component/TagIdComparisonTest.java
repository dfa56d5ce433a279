package io.github.camelrfid.component;

import static org.apache.camel.builder.Builder.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.List;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.Exchange;
import org.apache.camel.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Checks the ways to select a tag that docs/how-to/filtering.md recommends, with ids that consist only of digits. */
class TagIdComparisonTest {
    private static final List<String> IDS =
            List.of("00001234", "000000000000000000001234", "303425789012345678901234", "303425789012345678901235");

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private List<Exchange> reads;

    @BeforeEach
    void readEachTag() {
        String uri = fixture.serveTcp(
                new MmReader().add(IDS.stream().map(Gen2Tag::of).toArray(Gen2Tag[]::new)));
        ConsumerTemplate poller = fixture.closeAfterTest(fixture.context().createConsumerTemplate());
        reads = IDS.stream()
                .map(id -> poller.receive(uri + "?ids=" + id, 30_000))
                .toList();
    }

    private static String id(Exchange read) {
        return read.getMessage().getBody(TagEvent.class).tagId().toString();
    }

    private List<String> matching(Predicate predicate) {
        predicate.init(fixture.context());
        return reads.stream()
                .filter(predicate::matches)
                .map(TagIdComparisonTest::id)
                .toList();
    }

    private Predicate simple(String text) {
        return fixture.context().resolveLanguage("simple").createPredicate(text);
    }

    @Test
    void theIdsOptionComparesText() {
        assertThat(reads).map(TagIdComparisonTest::id).isEqualTo(IDS);
    }

    @Test
    void tagIdEqualityAndRegexSelectExactlyOneTag() {
        for (String id : IDS) {
            TagId tag = TagId.of(id);
            assertThat(matching(read ->
                            tag.equals(read.getMessage().getBody(TagEvent.class).tagId())))
                    .containsExactly(id);
            assertThat(matching(header(RfidConstants.TAG_ID).regex(id))).containsExactly(id);
            assertThat(matching(simple("${header.CamelRfidTagId} regex '" + id + "'")))
                    .containsExactly(id);
        }
        assertThat(matching(simple("${header.CamelRfidTagId} regex '00001234|303425789012345678901234'")))
                .containsExactly(IDS.get(0), IDS.get(2));
    }
}

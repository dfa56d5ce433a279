package io.github.camelrfid.examples.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Tests how the topology waits for late or silent readers, using simulated time. */
class PresenceTopologyTest {
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final String TAG = "000A";

    private final TopologyTestDriver driver = new TopologyTestDriver(PresenceTopology.of(
            new SiteConfiguration("rounds", "presence", PresenceRules.DEFAULT, Map.of("dock-1", "dock"), MAX_WAIT, 1)));
    private final TestInputTopic<String, String> rounds =
            driver.createInputTopic("rounds", new StringSerializer(), new StringSerializer());
    private final TestOutputTopic<String, String> presence =
            driver.createOutputTopic("presence", new StringDeserializer(), new StringDeserializer());

    @AfterEach
    void close() {
        driver.close();
    }

    @Test
    void aTagThatWentToAReaderWithABacklogMovesAndDoesNotDepart() {
        read("shelf", 0, 1);
        read("dock-1", 0, 5, TAG);
        read("dock-1", 5, 20);
        assertThat(events()).containsExactly("arrived dock at 0");

        read("shelf", 1, 5);
        read("shelf", 5, 20, TAG);
        assertThat(events()).containsExactly("moved shelf at 7");
    }

    @Test
    void processingContinuesAfterMaxWaitAndTheSilentReaderKeepsItsTags() {
        read("shelf", 0, 1, "000B");
        read("dock-1", 0, 2, TAG);
        read("dock-1", 2, 25);
        assertThat(events()).containsExactlyInAnyOrder("arrived shelf at 0", "arrived dock at 0");

        read("dock-1", 25, 40);
        assertThat(events()).containsExactly("departed dock at 4");
        read("shelf", 1, 40, "000B");
        assertThat(events()).isEmpty();
    }

    @Test
    void theWaitForAReaderWhoseLinkIsDownIsShort() {
        read("shelf", 0, 1, "000B");
        send(LinkEvent.down("no answer", "shelf", Instant.ofEpochSecond(1)));
        read("dock-1", 2, 4, TAG);
        read("dock-1", 4, 20);

        assertThat(events()).containsExactly("arrived shelf at 0", "arrived dock at 2", "departed dock at 6");
    }

    @Test
    void linkEventsThatOvertakeABacklogDoNotEndTheWaitForIt() {
        read("shelf", 0, 1);
        read("dock-1", 0, 5, TAG);
        read("dock-1", 5, 12);
        send(LinkEvent.down("no answer", "shelf", Instant.ofEpochSecond(10)));
        send(LinkEvent.up("shelf", Instant.ofEpochSecond(11)));
        assertThat(events()).containsExactly("arrived dock at 0");

        read("shelf", 1, 5);
        read("shelf", 5, 10, TAG);
        assertThat(events()).containsExactly("moved shelf at 7");
    }

    @Test
    void aGatewayWhoseClockIsFarBehindDelaysTheOthersByMaxWaitAtMost() {
        for (int second = 0; second < 40; second++) {
            send(round("shelf", second, false));
            read("dock-1", 1_000_000 + second, 1_000_001 + second, TAG);
        }

        assertThat(events()).containsExactly("arrived dock at 1000000");
    }

    @Test
    void incompleteRoundsCauseNoDeparture() {
        read("dock-1", 0, 1, TAG);
        IntStream.range(1, 20).forEach(second -> send(round("dock-1", second, true)));

        assertThat(events()).containsExactly("arrived dock at 0");
    }

    @Test
    void aRoundThatIsSentTwiceCountsOnce() {
        TagRound round = round("dock-1", 0, false, TAG);
        send(round);
        send(round);
        read("dock-1", 1, 5);

        assertThat(presence.readValuesToList())
                .map(json -> TagEvent.fromJson(json).readCount())
                .containsExactly(null, 1L);
    }

    @Test
    void aRecordThatIsNotARoundIsSkipped() {
        rounds.pipeInput("dock-1", "{\"type\":");
        rounds.pipeInput("dock-1", (String) null);
        send(round("dock-1", 0, false, "000B").tags().get(0));
        read("dock-1", 0, 1, TAG);

        assertThat(presence.readKeyValuesToList()).map(event -> event.key).containsExactly(TAG);
    }

    /** Sends one round per second of event time, and advances the wall clock by the same amount. */
    private void read(String reader, int fromSecond, int toSecond, String... tagIds) {
        for (int second = fromSecond; second < toSecond; second++) {
            send(round(reader, second, false, tagIds));
            driver.advanceWallClockTime(Duration.ofSeconds(1));
        }
    }

    private static TagRound round(String reader, int second, boolean incomplete, String... tagIds) {
        Instant time = Instant.ofEpochSecond(second);
        List<TagEvent> reads = Stream.of(tagIds)
                .map(id -> TagEvent.of(TagRead.of(TagType.GEN2, TagId.of(id)), reader, time))
                .toList();
        return TagRound.of(reads, incomplete, reader, time);
    }

    private void send(RfidEvent event) {
        rounds.pipeInput(event.reader(), event.toJson());
    }

    private List<String> events() {
        driver.advanceWallClockTime(PresenceProcessor.PUNCTUATION_INTERVAL);
        return presence.readValuesToList().stream()
                .map(TagEvent::fromJson)
                .map(event -> event.type() + " " + event.zone() + " at "
                        + event.time().getEpochSecond())
                .toList();
    }
}

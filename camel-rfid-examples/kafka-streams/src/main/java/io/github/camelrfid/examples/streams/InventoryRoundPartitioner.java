package io.github.camelrfid.examples.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRound;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Splits each inventory round by tag id into slices, one per Kafka partition. A slice is a round that contains only the
 * tags of its partition. An empty slice tells the partition's presence tracker that the reader was reading, but saw
 * none of those tags.
 */
final class InventoryRoundPartitioner implements Processor<String, String, Integer, String> {
    static final String LAST_EVENT_IDS_STORE = "last-event-ids";

    private static final Logger LOG = LoggerFactory.getLogger(InventoryRoundPartitioner.class);

    private final int partitions;
    private final Duration emptySliceInterval;
    private final Map<String, Instant> lastSentToAllPartitions = new HashMap<>();
    private @Nullable ProcessorContext<Integer, String> context;

    InventoryRoundPartitioner(SiteConfiguration site) {
        this.partitions = site.partitions();
        // The presence tracker measures a tag's absence by the rounds that do not contain the tag, so a partition needs
        // empty rounds too. One round counts for at most a third of departAfter. To avoid late departures, empty rounds
        // must come at least that often, so they are sent every quarter of departAfter.
        this.emptySliceInterval = site.presence().departAfter().dividedBy(4);
    }

    @Override
    public void init(ProcessorContext<Integer, String> context) {
        this.context = context;
    }

    @Override
    public void process(Record<String, String> record) {
        ProcessorContext<Integer, String> out = requireNonNull(context);
        RfidEvent event;
        try {
            event = roundOrLinkEvent(record.value());
        } catch (IllegalArgumentException e) {
            LOG.warn(
                    "Skipping the record {}: {}",
                    out.recordMetadata()
                            .map(at -> at.topic() + "-" + at.partition() + "@" + at.offset())
                            .orElse(""),
                    e.getMessage());
            return;
        }
        // Drop a round that was sent twice. A gateway resends a round that the broker has not acknowledged, and does so
        // before it sends the same reader's next round. So it is enough to compare the event id with that of the
        // reader's previous round.
        KeyValueStore<String, String> lastEventIds = out.getStateStore(LAST_EVENT_IDS_STORE);
        if (event instanceof TagRound) {
            if (event.eventId().equals(lastEventIds.get(event.reader()))) {
                return;
            }
            lastEventIds.put(event.reader(), event.eventId());
        }
        slices(event)
                .forEach((partition, slice) ->
                        out.forward(record.withKey(partition).withValue(slice.toJson())));
    }

    private static RfidEvent roundOrLinkEvent(@Nullable String json) {
        RfidEvent event = RfidEvent.fromJson(requireNonNullElse(json, ""));
        if (event instanceof TagEvent) {
            throw new IllegalArgumentException("it is not a round. Set emit=rounds on reader " + event.reader());
        }
        return event;
    }

    private Map<Integer, RfidEvent> slices(RfidEvent event) {
        Map<Integer, RfidEvent> slices = new HashMap<>();
        if (!(event instanceof TagRound round)) {
            if (event.type() == EventType.LINK_DOWN) {
                IntStream.range(0, partitions).forEach(partition -> slices.put(partition, event));
            }
            return slices;
        }
        Map<Integer, List<TagEvent>> reads = new HashMap<>();
        round.tags()
                .forEach(read -> reads.computeIfAbsent(partitionOf(read.tagId()), partition -> new ArrayList<>())
                        .add(read));
        Instant last = lastSentToAllPartitions.get(round.reader());
        if (last == null || Duration.between(last, round.time()).abs().compareTo(emptySliceInterval) >= 0) {
            lastSentToAllPartitions.put(round.reader(), round.time());
            IntStream.range(0, partitions).forEach(partition -> reads.putIfAbsent(partition, List.of()));
        }
        reads.forEach((partition, tags) ->
                slices.put(partition, TagRound.of(tags, round.incomplete(), round.reader(), round.time())));
        return slices;
    }

    /** Uses the same hash as Kafka's default partitioner would for a record keyed by tag id. */
    private int partitionOf(TagId tagId) {
        return Utils.toPositive(Utils.murmur2(tagId.toString().getBytes(UTF_8))) % partitions;
    }
}

package io.github.camelrfid.examples.streams;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.presence.PresenceTracker;
import io.github.camelrfid.presence.TagState;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a {@link PresenceTracker} for the tags of one partition, and keeps each tag's state in a state store. */
final class PresenceProcessor implements Processor<Integer, String, String, String> {
    static final String TAGS_STORE = "tags";
    static final Duration PUNCTUATION_INTERVAL = Duration.ofMillis(100);

    private static final Logger LOG = LoggerFactory.getLogger(PresenceProcessor.class);

    private final SiteConfiguration site;
    private @Nullable Task task;

    PresenceProcessor(SiteConfiguration site) {
        this.site = site;
    }

    /**
     * Rebuilds the presence tracker and the buffered inventory rounds from the state stores. Kafka Streams also calls
     * this method after a failed transaction. The state in memory then contains changes that were rolled back, and must
     * be discarded.
     */
    @Override
    public void init(ProcessorContext<String, String> context) {
        task = new Task(context);
        context.schedule(PUNCTUATION_INTERVAL, PunctuationType.WALL_CLOCK_TIME, task::step);
    }

    @Override
    public void process(Record<Integer, String> slice) {
        requireNonNull(task).add(slice.value());
    }

    private final class Task {
        private final ProcessorContext<String, String> context;
        private final KeyValueStore<String, String> tags;
        private final Set<TagId> changed = new HashSet<>();
        private final EventTimeSorter order;
        private final PresenceTracker tracker;

        Task(ProcessorContext<String, String> context) {
            this.context = context;
            this.tags = context.getStateStore(TAGS_STORE);
            this.order = new EventTimeSorter(
                    context.getStateStore(EventTimeSorter.WAITING_SLICES_STORE),
                    context.getStateStore(EventTimeSorter.READER_TIMES_STORE),
                    site.maxWait(),
                    context.currentSystemTimeMs());
            this.tracker = new PresenceTracker(
                    site.presence(),
                    event -> context.forward(
                            new Record<>(event.tagId().toString(), event.toJson(), context.currentSystemTimeMs())),
                    changed::add);
            try (KeyValueIterator<String, String> stored = tags.all()) {
                stored.forEachRemaining(tag -> tracker.restore(TagState.fromJson(tag.value)));
            }
        }

        void add(String slice) {
            order.add(slice, context.currentSystemTimeMs());
        }

        /**
         * Takes the inventory rounds that are due from the {@link EventTimeSorter}, and passes them to the presence
         * tracker. {@code nowMillis} is the wall-clock time, which only the sorter uses for its timeouts. The tracker
         * uses the timestamps of the rounds to decide when a tag departs.
         */
        void step(long nowMillis) {
            long dropped = tracker.droppedReads();
            order.takeDue(nowMillis).forEach(this::track);
            changed.forEach(tagId -> tags.put(
                    tagId.toString(), tracker.state(tagId).map(TagState::toJson).orElse(null)));
            changed.clear();
            if (dropped == 0 && tracker.droppedReads() > 0) {
                LOG.error(
                        "Task {} is full with {} tags and drops reads of new tags. Increase the property partitions",
                        context.taskId(),
                        tracker.size());
            }
        }

        private void track(TagRound slice) {
            slice.tags().forEach(read -> tracker.read(read, site.zoneOf(read)));
            if (!slice.incomplete()) {
                tracker.tick(slice.reader(), slice.time());
            }
        }
    }
}

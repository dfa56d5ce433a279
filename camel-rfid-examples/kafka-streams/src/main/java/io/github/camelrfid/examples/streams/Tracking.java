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

/** The component's presence tracker for the tags of one partition, with their state in a store. */
final class Tracking implements Processor<Integer, String, String, String> {
    static final String TAGS = "tags";
    static final Duration STEP = Duration.ofMillis(100);

    private static final Logger LOG = LoggerFactory.getLogger(Tracking.class);

    private final SiteRules rules;
    private @Nullable Task task;

    Tracking(SiteRules rules) {
        this.rules = rules;
    }

    /** Also after a failed transaction, when what was in memory is ahead of the stores and must go. */
    @Override
    public void init(ProcessorContext<String, String> context) {
        task = new Task(context);
        context.schedule(STEP, PunctuationType.WALL_CLOCK_TIME, task::step);
    }

    @Override
    public void process(Record<Integer, String> slice) {
        requireNonNull(task).add(slice.value());
    }

    private final class Task {
        private final ProcessorContext<String, String> context;
        private final KeyValueStore<String, String> tags;
        private final Set<TagId> changed = new HashSet<>();
        private final TimeOrder order;
        private final PresenceTracker tracker;

        Task(ProcessorContext<String, String> context) {
            this.context = context;
            this.tags = context.getStateStore(TAGS);
            this.order = new TimeOrder(
                    context.getStateStore(TimeOrder.WAITING),
                    context.getStateStore(TimeOrder.REACHED),
                    rules.maxWait(),
                    context.currentSystemTimeMs());
            this.tracker = new PresenceTracker(
                    rules.presence(),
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

        /** The wall clock only ends waits. A reader's time passes by its own slices alone. */
        void step(long nowMillis) {
            long dropped = tracker.droppedReads();
            order.takeDue(nowMillis).forEach(this::track);
            changed.forEach(tagId -> tags.put(
                    tagId.toString(), tracker.state(tagId).map(TagState::toJson).orElse(null)));
            changed.clear();
            if (dropped == 0 && tracker.droppedReads() > 0) {
                LOG.error(
                        "Task {} holds {} tags and turns new ones away. Give the site more partitions",
                        context.taskId(),
                        tracker.size());
            }
        }

        private void track(TagRound slice) {
            slice.tags().forEach(read -> tracker.read(read, rules.zoneOf(read)));
            if (!slice.incomplete()) {
                tracker.tick(slice.reader(), slice.time());
            }
        }
    }
}

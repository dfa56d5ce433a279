package io.github.camelrfid.internal.presence;

import io.github.camelrfid.event.TagEvent;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Splits a list of events into runs of consecutive events from the same reader. Grouping all events of a reader
 * together would change their order. The readers of a {@code listen} endpoint share one consumer, which could then get
 * a tag's move from one reader before the tag's arrival from another.
 */
final class EventsByReaderSplitter {
    private EventsByReaderSplitter() {}

    /** Passes each run of consecutive events that name the same reader to {@code action}, with that reader's name. */
    static void forEach(List<TagEvent> events, BiConsumer<String, List<TagEvent>> action) {
        int start = 0;
        for (int end = 1; end <= events.size(); end++) {
            String reader = events.get(start).reader();
            if (end == events.size() || !events.get(end).reader().equals(reader)) {
                action.accept(reader, events.subList(start, end));
                start = end;
            }
        }
    }
}

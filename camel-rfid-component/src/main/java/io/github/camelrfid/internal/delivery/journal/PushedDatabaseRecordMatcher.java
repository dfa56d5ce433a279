package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Recognises database records that arrive as pushed reads, so that the route does not repeat its tag and reader writes
 * for those records. The reply to a remove command lists the removed records. If that reply arrives after its timeout,
 * its records are handled as pushed reads, although the route has usually received them already.
 */
public final class PushedDatabaseRecordMatcher {
    private final Map<String, UnremovedRecords> byReader = new ConcurrentHashMap<>();

    public void register(UnremovedRecords records) {
        byReader.put(records.reader(), records);
    }

    /** Returns true if the consumer reads the database of at least one reader. */
    public boolean hasDatabases() {
        return !byReader.isEmpty();
    }

    /**
     * Pairs the event with the database record that it came from, and stops tracking that record. Returns null unless
     * the event is a read, or a round of one read, from a reader whose database the consumer reads.
     */
    public @Nullable DatabaseEvent match(RfidEvent event) {
        UnremovedRecords unremoved = byReader.get(event.reader());
        if (unremoved == null) {
            return null;
        }
        RfidEvent source = event instanceof TagRound round && round.tags().size() == 1
                ? round.tags().get(0)
                : event;
        if (!(source instanceof TagEvent tag) || tag.type() != EventType.READ) {
            return null;
        }
        List<UnremovedRecords.Entry> records = unremoved.remove(List.of(tag.read()));
        return new DatabaseEvent(event, records, unremoved.journalFor(records));
    }
}

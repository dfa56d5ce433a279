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
 * Recognises duplicate reads with {@code source=database}, so that the route does not repeat its writes to tags and
 * readers.
 *
 * <p>A duplicate arises as follows. The component fetches the reads that the reader has stored, and delivers them. It
 * then tells the reader to remove them, and the reader lists them again in its reply. If that reply arrives after the
 * timeout, its reads are delivered like pushed reads.
 */
public final class PushedDatabaseRecordMatcher {
    private final Map<String, UnremovedRecordTracker> byReader = new ConcurrentHashMap<>();

    public void register(UnremovedRecordTracker records) {
        byReader.put(records.reader(), records);
    }

    /** Returns true if the consumer fetches stored reads ({@code source=database}) from at least one reader. */
    public boolean hasDatabases() {
        return !byReader.isEmpty();
    }

    /**
     * Looks up a pushed event among the reads that {@code source=database} has already fetched, and stops tracking the
     * read that it finds.
     *
     * @return the event with the journal of the writes that the route has already sent for that read. It is null if the
     *     reader is not used with {@code source=database}, or if the event is not a single read (alone or in a round)
     */
    public @Nullable DatabaseEvent match(RfidEvent event) {
        UnremovedRecordTracker unremoved = byReader.get(event.reader());
        if (unremoved == null) {
            return null;
        }
        RfidEvent source = event instanceof TagRound round && round.tags().size() == 1
                ? round.tags().get(0)
                : event;
        if (!(source instanceof TagEvent tag) || tag.type() != EventType.READ) {
            return null;
        }
        List<UnremovedRecordTracker.Entry> records = unremoved.remove(List.of(tag.read()));
        return new DatabaseEvent(event, records, unremoved.journalFor(records));
    }
}

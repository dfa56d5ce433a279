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
 * Recognises a read that reaches the route a second time with {@code source=database}, so that the route does not
 * repeat its tag and reader writes for that read. When the reader removes stored reads (records), its reply lists them.
 * If that reply arrives after its timeout, the listed records are handled as pushed reads, although the route has
 * usually received them already.
 */
public final class PushedDatabaseRecordMatcher {
    private final Map<String, UnremovedRecords> byReader = new ConcurrentHashMap<>();

    public void register(UnremovedRecords records) {
        byReader.put(records.reader(), records);
    }

    /** Returns true if the consumer fetches stored reads ({@code source=database}) from at least one reader. */
    public boolean hasDatabases() {
        return !byReader.isEmpty();
    }

    /**
     * Looks up a pushed event among the reads that {@code source=database} has already fetched from the reader's
     * memory. Returns the event together with the list of tag writes already sent for its read, and stops tracking that
     * read. Returns null if the reader is not used with {@code source=database}, or if the event is neither a read nor
     * a round with a single read.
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

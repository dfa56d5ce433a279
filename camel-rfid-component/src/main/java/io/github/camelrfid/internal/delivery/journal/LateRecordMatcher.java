package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Recognises database records among pushed events, so that their changes are not sent twice. If the reply to a removal
 * arrives after its timeout, the records in it are handled as pushed reads, although most of them have already been
 * delivered.
 */
public final class LateRecordMatcher {
    private final Map<String, UnremovedRecords> byReader = new ConcurrentHashMap<>();

    public void register(UnremovedRecords records) {
        byReader.put(records.reader(), records);
    }

    /** Returns true if the consumer reads the database of at least one reader. */
    public boolean hasDatabases() {
        return !byReader.isEmpty();
    }

    /** Returns the event with its record, or null if the event is not a read from a reader with a database. */
    public @Nullable DatabaseEvent match(RfidEvent event) {
        UnremovedRecords unremoved = byReader.get(event.reader());
        if (unremoved == null || !(event instanceof TagEvent tag) || tag.type() != EventType.READ) {
            return null;
        }
        List<UnremovedRecords.Entry> records = unremoved.remove(List.of(tag.read()));
        return new DatabaseEvent(event, records, unremoved.journalFor(records));
    }
}

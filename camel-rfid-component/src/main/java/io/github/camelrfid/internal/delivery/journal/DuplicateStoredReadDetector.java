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
 * Recognises reads that {@code source=database} receives a second time, so that the route does not repeat its writes to
 * tags and readers for them.
 *
 * <p>Such a duplicate arises as follows. The component fetches the reads that the reader has stored, and delivers them.
 * It then tells the reader to remove them. The reader's reply lists the removed reads. If that reply arrives after the
 * timeout, the component treats its content as pushed reads, and delivers them again.
 */
public final class DuplicateStoredReadDetector {
    private final Map<String, FetchedDatabaseReadTracker> byReader = new ConcurrentHashMap<>();

    public void register(FetchedDatabaseReadTracker records) {
        byReader.put(records.reader(), records);
    }

    /** Returns true if the consumer fetches stored reads ({@code source=database}) from at least one reader. */
    public boolean hasDatabases() {
        return !byReader.isEmpty();
    }

    /**
     * Checks whether a pushed event repeats a read that {@code source=database} has already fetched. If so, that read
     * is no longer tracked as waiting for removal from the reader.
     *
     * @return the event, together with the journal of the writes that the route has already sent for its read. The
     *     result is null if the reader is not used with {@code source=database}, or if the event is neither a read nor
     *     a round with exactly one read
     */
    public @Nullable ReaderDatabaseEvent match(RfidEvent event) {
        FetchedDatabaseReadTracker unremoved = byReader.get(event.reader());
        if (unremoved == null) {
            return null;
        }
        RfidEvent source = event instanceof TagRound round && round.tags().size() == 1
                ? round.tags().get(0)
                : event;
        if (!(source instanceof TagEvent tag) || tag.type() != EventType.READ) {
            return null;
        }
        List<FetchedDatabaseReadTracker.Entry> records = unremoved.remove(List.of(tag.read()));
        return new ReaderDatabaseEvent(event, records, unremoved.journalFor(records));
    }
}

package io.github.camelrfid.gateway.http;

import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The current state of the gateway's readers, outputs and present tags, as the HTTP API shows it. The methods are
 * called on several threads. The texts that they return must not contain secrets.
 */
public interface GatewayStatus {
    List<ReaderStatus> readers();

    List<OutputStatus> outputs();

    /** Returns the number of present tags in each zone, ordered by the zone's name. */
    SortedMap<String, Long> countsByZone();

    /**
     * Returns one page of the present tags that match a filter, ordered by tag id.
     *
     * @param zone the zone to list, or null for all zones
     * @param after the {@code next} value of the previous page, or null for the first page
     */
    TagPage presentTags(@Nullable String zone, Predicate<TagRead> filter, @Nullable String after, int limit);

    /** Returns why the gateway is not ready. The list is empty if the gateway is ready. */
    List<String> problems();

    /** The state of a reader's link. */
    enum State {
        CONNECTING,
        UP,
        DOWN
    }

    /**
     * The state of one reader.
     *
     * @param link the transport and address, without options
     * @param since when the reader entered its state, if that is known
     * @param problem why the reader delivers no reads, or null if it works
     * @param reads the number of reads since the gateway started, before filtering
     */
    record ReaderStatus(
            String name,
            String link,
            State state,
            @Nullable Instant since,
            @Nullable String problem,
            long reads) {}

    /**
     * The state of one output. The counters start at zero when the gateway starts.
     *
     * @param kind the kind of output, such as {@code mqtt}
     * @param target where the events go, without credentials
     * @param up false while the output cannot deliver its events
     * @param backlog the number of events that wait for delivery
     * @param dropped the number of events that were lost because the output's queue on disk was full
     * @param rejected the number of events that the receiver refused, and that are stored for {@code rfid replay}
     * @param lastError the latest failure, which remains after the output has recovered
     */
    record OutputStatus(
            String name,
            String kind,
            String target,
            boolean up,
            long backlog,
            long delivered,
            long dropped,
            long rejected,
            @Nullable String lastError,
            @Nullable Instant lastErrorTime) {}

    /**
     * A tag that is present in a zone. {@code read} only identifies the tag: the read's antenna and RSSI are not used.
     */
    record PresentTag(TagRead read, String zone, String reader, Instant firstSeen, Instant lastSeen, long readCount) {}

    /** One page of tags. {@code next} is null on the last page. */
    record TagPage(List<PresentTag> tags, @Nullable String next) {}
}

package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gateway.http.GatewayStatus.OutputStatus;
import io.github.camelrfid.gateway.http.GatewayStatus.PresentTag;
import io.github.camelrfid.gateway.http.GatewayStatus.ReaderStatus;
import io.github.camelrfid.gateway.http.GatewayStatus.TagPage;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A fake of the gateway state that the HTTP API shows, such as readers and tags. A test sets that state directly. */
final class FakeSite implements GatewayStatus {
    /** The id of the tag (01)80614141123458(21)6789. */
    static final String SGTIN = sgtin(6789);

    volatile List<ReaderStatus> readers = List.of(up("dock-1", 0));
    volatile List<OutputStatus> outputs = List.of();
    volatile List<String> problems = List.of();
    final NavigableMap<String, PresentTag> tags = new ConcurrentSkipListMap<>();

    static String sgtin(int serial) {
        return "3034257BF7194E40%08X".formatted(serial);
    }

    static ReaderStatus up(String name, long reads) {
        return new ReaderStatus(name, "tcp:10.0.0.7:3000", State.UP, Instant.now(), null, reads);
    }

    static ReaderStatus down(String name, String problem) {
        return new ReaderStatus(name, "tcp:10.0.0.8:3000", State.DOWN, Instant.now(), problem, 0);
    }

    static OutputStatus failing(String name, String error) {
        return new OutputStatus(
                name, "webhook", "https://erp.example/rfid", false, 1234, 56, 7, 8, error, Instant.now());
    }

    static TagRead read(String tagId, Integer antenna, Integer rssiDbm) {
        return new TagRead(TagType.GEN2, TagId.of(tagId), null, antenna, rssiDbm, null);
    }

    static TagEvent readEvent(String tagId) {
        return TagEvent.of(read(tagId, 1, -55), "dock-1", Instant.now());
    }

    void put(String tagId, String zone) {
        tags.put(tagId, new PresentTag(read(tagId, null, null), zone, "dock-1", Instant.now(), Instant.now(), 3));
    }

    @Override
    public List<ReaderStatus> readers() {
        return readers;
    }

    @Override
    public List<OutputStatus> outputs() {
        return outputs;
    }

    @Override
    public List<String> problems() {
        return requireNonNull(problems, "secret-in-an-exception");
    }

    @Override
    public SortedMap<String, Long> countsByZone() {
        return tags.values().stream()
                .collect(Collectors.groupingBy(PresentTag::zone, TreeMap::new, Collectors.counting()));
    }

    @Override
    public TagPage presentTags(String zone, Predicate<TagRead> filter, String after, int limit) {
        List<PresentTag> found = (after == null ? tags : tags.tailMap(after, false))
                .values().stream()
                        .filter(tag -> (zone == null || zone.equals(tag.zone())) && filter.test(tag.read()))
                        .limit(limit + 1L)
                        .toList();
        return found.size() <= limit
                ? new TagPage(found, null)
                : new TagPage(
                        found.subList(0, limit),
                        found.get(limit - 1).read().tagId().toString());
    }
}

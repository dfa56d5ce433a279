package io.github.camelrfid.gateway.http;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gateway.http.GatewayStatus.PresentTag;
import io.github.camelrfid.gateway.http.GatewayStatus.TagPage;
import io.github.camelrfid.gs1.Epc;
import io.vertx.ext.web.Router;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The endpoints that list the present tags, and that describe one tag with its recent reads. */
record TagEndpoints(GatewayStatus site, SignalHistory signals, EventLog events, InstantSource clock) {
    static final int MAX_PAGE_SIZE = 1000;
    static final int MAX_SAMPLES = 10_000;

    private static final int DEFAULT_PAGE_SIZE = 100;
    private static final int MAX_EVENTS = 50;

    private record Antenna(String reader, @Nullable Integer number) {}

    void addTo(Router router) {
        HttpResponses.addJson(router, "/api/tags", this::page);
        HttpResponses.addJson(router, "/api/tags/:tagId", this::details);
    }

    private JsonObjectBuilder page(RequestParameters query) {
        int limit = (int) query.number("limit", 1, MAX_PAGE_SIZE, DEFAULT_PAGE_SIZE);
        TagPage page = site.presentTags(query.text("zone"), new TagSearch(query.text("q")), query.text("after"), limit);
        return new JsonObjectBuilder().with("tags", describe(page.tags())).with("next", page.next());
    }

    private JsonObjectBuilder details(RequestParameters query) {
        TagId id = query.tagId("tagId");
        SignalHistory.Slice reads = signals.readsOf(id, query.number("from", 0, Long.MAX_VALUE, 0), MAX_SAMPLES);
        TagPage present = site.presentTags(null, tag -> tag.tagId().equals(id), null, DEFAULT_PAGE_SIZE);
        Map<Antenna, List<SignalHistory.Sample>> byAntenna = reads.samples().stream()
                .collect(Collectors.groupingBy(
                        sample -> new Antenna(sample.reader(), sample.antenna()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return new JsonObjectBuilder()
                .with("tagId", id)
                .with("time", clock.instant())
                .with("present", describe(present.tags()))
                .with("events", events.transitionsOf(id, MAX_EVENTS))
                .with(
                        "antennas",
                        byAntenna.entrySet().stream()
                                .map(entry -> describe(entry.getKey(), entry.getValue()))
                                .toList())
                .with("next", reads.next());
    }

    private static JsonObjectBuilder describe(Antenna antenna, List<SignalHistory.Sample> samples) {
        return new JsonObjectBuilder()
                .with("reader", antenna.reader())
                .with("antenna", antenna.number())
                .with(
                        "epochMillis",
                        samples.stream().map(SignalHistory.Sample::epochMillis).toList())
                .with(
                        "rssiDbm",
                        samples.stream().map(SignalHistory.Sample::rssiDbm).toList());
    }

    private List<JsonObjectBuilder> describe(List<PresentTag> tags) {
        Map<TagId, SignalHistory.Sample> strongest =
                signals.strongestOf(tags.stream().map(tag -> tag.read().tagId()).toList());
        return tags.stream()
                .map(tag -> describe(tag, strongest.get(tag.read().tagId())))
                .toList();
    }

    private static JsonObjectBuilder describe(PresentTag tag, SignalHistory.@Nullable Sample strongest) {
        Epc epc = tag.read().epc();
        JsonObjectBuilder json = new JsonObjectBuilder()
                .with("tagType", tag.read().tagType())
                .with("tagId", tag.read().tagId())
                .with("tid", tag.read().tid())
                .with("zone", tag.zone())
                .with("reader", tag.reader())
                .with("firstSeen", tag.firstSeen())
                .with("lastSeen", tag.lastSeen())
                .with("readCount", tag.readCount())
                .with("epc", epc == null ? null : epc.toMap());
        return strongest == null
                ? json
                : json.with(
                        "signal",
                        new JsonObjectBuilder()
                                .with("time", Instant.ofEpochMilli(strongest.epochMillis()))
                                .with("reader", strongest.reader())
                                .with("antenna", strongest.antenna())
                                .with("rssiDbm", strongest.rssiDbm()));
    }
}

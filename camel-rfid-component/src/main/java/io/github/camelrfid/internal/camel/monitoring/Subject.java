package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Feed;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.session.LinkCounters;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Texts;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Something that has measures: a reader, a consumer, or what one consumer takes from one reader.
 *
 * @param kind its MBean's type
 * @param tags what tells it from others of its kind
 * @param status texts to show beside its measures, always under the same names
 */
record Subject(String kind, Map<String, String> tags, Supplier<Map<String, String>> status, List<Measure> measures) {
    static Subject reader(ReaderHandle<?> reader) {
        ReaderSession session = reader.session();
        LinkCounters counters = session.counters();
        return new Subject(
                "rfidReaders",
                tagsOf(reader),
                () -> textsOf(session.status()),
                List.of(
                        new Measure.Level(
                                "up",
                                "1 while the reader answers",
                                () -> session.status().state() == LinkStatus.State.UP ? 1 : 0),
                        new Measure.Count(
                                "badFrames", "Runs of noise, and frames that made no sense", counters::badFrames),
                        new Measure.Count("badTagCrcs", "Reads with a wrong tag CRC", counters::badTagCrcs),
                        new Measure.Count("timeouts", "Commands that got no answer in time", counters::timeouts),
                        new Measure.Count("reconnects", "Outages that have ended", counters::reconnects),
                        new Measure.Latency("commands", "Commands that were answered, and their time", counters)));
    }

    static Subject feed(String routeId, Feed feed) {
        List<Measure> measures = new ArrayList<>(List.of(
                new Measure.Count("reads", "Reads, before the filters", feed.filter()::reads),
                new Measure.Count("filtered", "Reads that a filter kept from the route", feed.filter()::filtered)));
        if (feed.backlog().isPresent()) {
            measures.add(new Measure.Level(
                    "databaseBacklog",
                    "Records in the reader's database, as last seen",
                    () -> feed.backlog().orElse(0)));
        }
        Map<String, String> tags = new HashMap<>(tagsOf(feed.reader()));
        tags.put("routeId", routeId);
        return new Subject("rfidFeeds", tags, Map::of, measures);
    }

    static Subject consumer(String routeId, Outbox outbox, Drops drops) {
        List<Measure> measures = new ArrayList<>(List.of(
                new Measure.Count("dropped", "Events that will not reach the route", drops::total),
                new Measure.Level("queueDepth", "Events that wait in memory", outbox::depth),
                new Measure.Level("holding", "1 while readers are held back", () -> outbox.full() ? 1 : 0)));
        if (outbox.stored().isPresent()) {
            measures.add(new Measure.Level(
                    "spoolDepth",
                    "Events in the spool",
                    () -> outbox.stored().orElseThrow().depth()));
            measures.add(new Measure.Level(
                    "spoolBytes",
                    "The space that they take",
                    () -> outbox.stored().orElseThrow().bytes()));
        }
        return new Subject("rfidConsumers", Map.of("routeId", routeId), Map::of, measures);
    }

    private static Map<String, String> tagsOf(ReaderHandle<?> reader) {
        return Map.of(
                "reader",
                Texts.printable(reader.name()),
                "link",
                Texts.printable(reader.session().linkKey()));
    }

    private static Map<String, String> textsOf(LinkStatus status) {
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("state", status.state().toString());
        texts.put("since", status.since().truncatedTo(ChronoUnit.MILLIS).toString());
        texts.put("lastError", Texts.printable(requireNonNullElse(status.lastError(), "")));
        return texts;
    }

    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>(status.get());
        measures.forEach(measure -> values.putAll(measure.values()));
        return values;
    }
}

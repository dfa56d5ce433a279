package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.presence.PresenceMembership;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.session.LinkCounters;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The metrics of one reader, of one consumer, or of one consumer's reads from one reader.
 *
 * @param mbeanType the {@code type} key in the MBean's object name
 * @param tags the values that distinguish this group from other groups of the same type
 * @param status supplies the text values that are shown with the metrics. The keys never change
 */
record MetricGroup(
        String mbeanType, Map<String, String> tags, Supplier<Map<String, String>> status, List<Metric> metrics) {
    static MetricGroup ofReader(ReaderHandle<?> reader) {
        ReaderSession session = reader.session();
        LinkCounters counters = session.counters();
        return new MetricGroup(
                "rfidReaders",
                tagsOf(reader),
                () -> textsOf(session.status()),
                List.of(
                        new Metric.Gauge(
                                "up",
                                "1 while the reader is online, otherwise 0",
                                () -> session.status().state() == LinkStatus.State.UP ? 1 : 0),
                        new Metric.Counter(
                                "badFrames",
                                "Sequences of discarded bytes, and malformed or unexpected frames",
                                counters::badFrames),
                        new Metric.Counter("badTagCrcs", "Reads with a wrong tag CRC", counters::badTagCrcs),
                        new Metric.Counter("timeouts", "Commands that timed out", counters::timeouts),
                        new Metric.Counter("reconnects", "Recoveries from an outage", counters::reconnects),
                        new Metric.CommandTimer("commands", "Answered commands and their response times", counters)));
    }

    static MetricGroup ofPipeline(String routeId, ReadPipeline pipeline) {
        List<Metric> metrics = new ArrayList<>(List.of(
                new Metric.Counter("reads", "Reads received, before filtering", pipeline.filter()::readCount),
                new Metric.Counter("filtered", "Reads that a filter discarded", pipeline.filter()::filteredCount)));
        if (pipeline.backlog().isPresent()) {
            metrics.add(new Metric.Gauge(
                    "databaseBacklog",
                    "Records in the reader's tag database at the last poll",
                    () -> pipeline.backlog().orElse(0)));
        }
        Map<String, String> tags = new HashMap<>(tagsOf(pipeline.reader()));
        tags.put("routeId", routeId);
        return new MetricGroup("rfidFeeds", tags, Map::of, metrics);
    }

    static MetricGroup ofConsumer(String routeId, EventBuffer buffer, DroppedEventReporter drops) {
        List<Metric> metrics = new ArrayList<>(List.of(
                new Metric.Counter("dropped", "Events that were dropped", drops::total),
                new Metric.Gauge("queueDepth", "Events queued in memory", buffer::depth),
                new Metric.Gauge(
                        "holding", "1 while back pressure is applied, otherwise 0", () -> buffer.isFull() ? 1 : 0)));
        if (buffer.spoolStats().isPresent()) {
            metrics.add(new Metric.Gauge(
                    "spoolDepth",
                    "Events in the spool",
                    () -> buffer.spoolStats().orElseThrow().depth()));
            metrics.add(new Metric.Gauge(
                    "spoolBytes",
                    "Disk space that the spooled events use, in bytes",
                    () -> buffer.spoolStats().orElseThrow().bytes()));
        }
        return new MetricGroup("rfidConsumers", Map.of("routeId", routeId), Map::of, metrics);
    }

    /**
     * Creates the presence metrics for one route. They describe the route's whole presence group (the consumers that
     * track tags together), so all routes of that group show the same values.
     */
    static MetricGroup ofPresence(String routeId, PresenceMembership group) {
        List<Metric> metrics = new ArrayList<>();
        metrics.add(new Metric.Gauge("trackedTags", "Tags that the presence group tracks", group::trackedTags));
        if (group.reportsPassages()) {
            metrics.add(new Metric.Counter(
                    "undecidedPassages",
                    "Tags that two zones read, and that left with too little evidence for a direction",
                    group::undecidedPassages));
        }
        group.store()
                .ifPresent(store -> metrics.add(new Metric.Gauge(
                        "presenceBacklog", "Events that wait in the presence store for their route", store::backlog)));
        return new MetricGroup("rfidPresence", Map.of("routeId", routeId), Map::of, metrics);
    }

    private static Map<String, String> tagsOf(ReaderHandle<?> reader) {
        return Map.of(
                "reader",
                TextUtils.printable(reader.name()),
                "link",
                TextUtils.printable(reader.session().linkKey()));
    }

    private static Map<String, String> textsOf(LinkStatus status) {
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("state", status.state().toString());
        texts.put("since", status.since().truncatedTo(ChronoUnit.MILLIS).toString());
        texts.put("lastError", TextUtils.printable(requireNonNullElse(status.lastError(), "")));
        return texts;
    }

    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>(status.get());
        metrics.forEach(metric -> values.putAll(metric.values()));
        return values;
    }
}

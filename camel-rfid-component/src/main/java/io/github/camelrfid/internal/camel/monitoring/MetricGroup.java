package io.github.camelrfid.internal.camel.monitoring;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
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
 * Something that has measures: a reader, a consumer, or what one consumer takes from one reader.
 *
 * @param mbeanType its MBean's type
 * @param tags what tells it from others of its kind
 * @param status texts to show beside its measures, always under the same names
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
                                "1 while the reader answers",
                                () -> session.status().state() == LinkStatus.State.UP ? 1 : 0),
                        new Metric.Counter(
                                "badFrames", "Runs of noise, and frames that made no sense", counters::badFrames),
                        new Metric.Counter("badTagCrcs", "Reads with a wrong tag CRC", counters::badTagCrcs),
                        new Metric.Counter("timeouts", "Commands that got no answer in time", counters::timeouts),
                        new Metric.Counter("reconnects", "Outages that have ended", counters::reconnects),
                        new Metric.CommandTimer("commands", "Commands that were answered, and their time", counters)));
    }

    static MetricGroup ofFeed(String routeId, ReadPipeline pipeline) {
        List<Metric> measures = new ArrayList<>(List.of(
                new Metric.Counter("reads", "Reads, before the filters", pipeline.filter()::readCount),
                new Metric.Counter(
                        "filtered", "Reads that a filter kept from the route", pipeline.filter()::filteredCount)));
        if (pipeline.backlog().isPresent()) {
            measures.add(new Metric.Gauge(
                    "databaseBacklog",
                    "Records in the reader's database, as last seen",
                    () -> pipeline.backlog().orElse(0)));
        }
        Map<String, String> tags = new HashMap<>(tagsOf(pipeline.reader()));
        tags.put("routeId", routeId);
        return new MetricGroup("rfidFeeds", tags, Map::of, measures);
    }

    static MetricGroup ofConsumer(String routeId, EventBuffer buffer, DroppedEventReporter drops) {
        List<Metric> measures = new ArrayList<>(List.of(
                new Metric.Counter("dropped", "Events that will not reach the route", drops::total),
                new Metric.Gauge("queueDepth", "Events that wait in memory", buffer::depth),
                new Metric.Gauge("holding", "1 while readers are held back", () -> buffer.isFull() ? 1 : 0)));
        if (buffer.spoolStats().isPresent()) {
            measures.add(new Metric.Gauge(
                    "spoolDepth",
                    "Events in the spool",
                    () -> buffer.spoolStats().orElseThrow().depth()));
            measures.add(new Metric.Gauge(
                    "spoolBytes",
                    "The space that they take",
                    () -> buffer.spoolStats().orElseThrow().bytes()));
        }
        return new MetricGroup("rfidConsumers", Map.of("routeId", routeId), Map::of, measures);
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

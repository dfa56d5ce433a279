package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.llrp.ReaderSettings.Event;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects reads into reports, and queues reports, events and keepalives until they can be sent to the host. While no
 * host is connected, events are lost, and reports are kept only if HoldEventsAndReportsUponReconnect is set.
 */
final class NotificationBuffer {
    private static final int MAX_ENTRIES_PER_REPORT = 2000;
    private static final int MAX_QUEUED_MESSAGES_WITHOUT_READS = 1000;
    private static final int WARNING_PERCENT = 80;

    private sealed interface Item {}

    private record Report(List<TagReportEntry> entries) implements Item {}

    private record Message(LlrpFieldWriter content) implements Item {}

    private record Overflow(LlrpFieldWriter content) implements Item {}

    private final SimulatedLlrpHardware model;
    private final ReaderSettings settings;
    private final ReaderClock clock;
    private final Map<TagReportEntry.MergeKey, TagReportEntry> collected = new LinkedHashMap<>();
    private final Deque<Item> queue = new ArrayDeque<>();

    /**
     * Events about the connection itself. They are sent even while other messages wait for ENABLE_EVENTS_AND_REPORTS.
     */
    private final List<LlrpFieldWriter> connectionEvents = new ArrayList<>();

    private TagReportEncoder encoder;
    private int capacity;
    private int queuedEntries;
    private long sentEntries;
    private int lastMessageId;
    private boolean connected;
    private boolean holding;
    private boolean warned;
    private boolean overflowed;

    NotificationBuffer(SimulatedLlrpHardware model, ReaderSettings settings, ReaderClock clock, int capacity) {
        this.model = model;
        this.settings = settings;
        this.clock = clock;
        this.capacity = capacity;
        this.encoder = new TagReportEncoder(model, clock);
    }

    void onConnect() {
        connected = true;
        holding = settings.holds();
        encoder = new TagReportEncoder(model, clock);
    }

    void onDisconnect() {
        connected = false;
        connectionEvents.clear();
        queue.removeIf(Message.class::isInstance);
        if (!settings.holds()) {
            clearQueue();
        }
    }

    /** Stops sending reports and events, because the host has asked to close the connection. */
    void stopDelivering() {
        connected = false;
    }

    /** Starts sending the reports and events that have been waiting for the host's ENABLE_EVENTS_AND_REPORTS. */
    void release() {
        holding = false;
    }

    /**
     * Discards the queued reports if a host is connected but has not yet enabled reports (ENABLE_EVENTS_AND_REPORTS).
     */
    void discardHeldReports() {
        if (connected && holding) {
            clearQueue();
        }
    }

    private void clearQueue() {
        queue.clear();
        queuedEntries = 0;
        warned = false;
        overflowed = false;
    }

    /**
     * Adds a read to the next report. Queues that report for sending once it has as many entries as the host has asked
     * for in each report.
     */
    void collect(TagReportEntry entry) {
        TagReportEntry.MergeKey key = entry.mergeKey();
        TagReportEntry earlier = collected.get(key);
        if (earlier != null) {
            earlier.merge(entry);
        } else if (reserveRoom()) {
            collected.put(key, entry);
            if (entry.report.trigger() != ReportSpec.Trigger.REQUEST_ONLY
                    && collected.size() == entry.report.entries()) {
                reportCollected();
            }
        }
    }

    void reportAtOnce(TagReportEntry entry) {
        if (reserveRoom()) {
            report(List.of(entry));
        }
    }

    /**
     * Returns whether the buffer can take one more read. Queues a warning event when the buffer is nearly full, and an
     * overflow event when it is full.
     */
    private boolean reserveRoom() {
        if (size() >= capacity) {
            if (!overflowed && keepsReports()) {
                overflowed = true;
                queue.add(new Overflow(notification(LlrpFieldWriter.of(ParameterType.BUFFER_OVERFLOW_EVENT))));
            }
            return false;
        }
        if (!warned && size() * 100L >= capacity * (long) WARNING_PERCENT) {
            warned = true;
            event(
                    Event.BUFFER_WARNING,
                    LlrpFieldWriter.of(ParameterType.BUFFER_WARNING_EVENT).u8(WARNING_PERCENT));
        }
        return true;
    }

    boolean hasCollected() {
        return !collected.isEmpty();
    }

    void reportCollected() {
        report(takeCollected());
    }

    private List<TagReportEntry> takeCollected() {
        List<TagReportEntry> entries = List.copyOf(collected.values());
        collected.clear();
        return entries;
    }

    void report(List<TagReportEntry> entries) {
        if (entries.isEmpty()) {
            message(LlrpFieldWriter.of(MessageType.RO_ACCESS_REPORT));
        } else if (keepsReports()) {
            for (int from = 0; from < entries.size(); from += MAX_ENTRIES_PER_REPORT) {
                queue.add(new Report(entries.subList(from, Math.min(entries.size(), from + MAX_ENTRIES_PER_REPORT))));
            }
            queuedEntries += entries.size();
        }
    }

    /** Returns the reply to GET_REPORT. */
    byte[] encodeCollected(int messageId) {
        return encode(takeCollected(), messageId);
    }

    byte[] encodeUnsolicited(List<TagReportEntry> entries) {
        return encode(entries, nextMessageId());
    }

    private byte[] encode(List<TagReportEntry> entries, int messageId) {
        sentEntries += entries.size();
        return encoder.encode(entries, messageId);
    }

    void event(Event kind, LlrpFieldWriter event) {
        if (settings.isOn(kind)) {
            message(notification(event));
        }
    }

    void connectionEvent(LlrpFieldWriter event) {
        connectionEvents.add(notification(event));
    }

    void message(LlrpFieldWriter message) {
        if (connected && queue.size() < capacity + (long) MAX_QUEUED_MESSAGES_WITHOUT_READS) {
            queue.add(new Message(message));
        }
    }

    LlrpFieldWriter notification(LlrpFieldWriter event) {
        LlrpFieldWriter time = LlrpFieldWriter.of(clock.hasUtc() ? ParameterType.UTC_TIMESTAMP : ParameterType.UPTIME)
                .u64(clock.timestamp(clock.now()));
        return LlrpFieldWriter.of(MessageType.READER_EVENT_NOTIFICATION)
                .add(LlrpFieldWriter.of(ParameterType.EVENT_DATA).add(time).add(event));
    }

    boolean hasMessagesToSend() {
        return !connectionEvents.isEmpty() || (isDelivering() && !queue.isEmpty());
    }

    /** Removes and encodes the messages that the host may receive now. */
    List<byte[]> take() {
        List<byte[]> messages = new ArrayList<>();
        connectionEvents.forEach(event -> messages.add(event.toMessage(nextMessageId())));
        connectionEvents.clear();
        if (isDelivering()) {
            for (Item item : queue) {
                if (item instanceof Report report) {
                    messages.add(encodeUnsolicited(report.entries()));
                } else {
                    LlrpFieldWriter content =
                            item instanceof Message message ? message.content() : ((Overflow) item).content();
                    messages.add(content.toMessage(nextMessageId()));
                }
            }
            clearQueue();
        }
        return messages;
    }

    /**
     * Returns the id for an unsolicited message of the reader. It may happen to equal the id of a host's request.
     */
    private int nextMessageId() {
        return model.isZebra() ? 0 : ++lastMessageId;
    }

    boolean isDelivering() {
        return connected && !holding;
    }

    private boolean keepsReports() {
        return connected || settings.holds();
    }

    /** Returns whether no host is connected and any further report would be discarded. */
    boolean isDiscarding() {
        return !connected && (overflowed || !settings.holds());
    }

    int size() {
        return queuedEntries + collected.size();
    }

    long sentEntries() {
        return sentEntries;
    }

    void setCapacity(int entries) {
        capacity = entries;
    }
}

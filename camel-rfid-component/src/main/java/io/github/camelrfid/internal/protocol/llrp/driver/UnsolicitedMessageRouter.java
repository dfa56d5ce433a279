package io.github.camelrfid.internal.protocol.llrp.driver;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.inventory.InputLevel;
import io.github.camelrfid.internal.protocol.llrp.inventory.InputTrigger;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.protocol.llrp.report.ReaderEventNotification;
import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Handles the messages that a reader sends without being asked. Each read goes to the consumers, to the poll or
 * operation that is waiting for it, or to both. The link session's monitor guards this class. The methods that polls
 * and operations call acquire that monitor themselves.
 */
final class UnsolicitedMessageRouter {
    private static final Logger LOG = LoggerFactory.getLogger(UnsolicitedMessageRouter.class);

    /**
     * How long the driver waits before it restarts a continuous inventory that has ended. A reader usually restarts the
     * inventory by itself within this time.
     */
    private static final Duration RESTART_DELAY = Duration.ofSeconds(1);

    private final ReaderSession session;
    private final EndpointRequirements demands;
    private final ReaderWarnings warnings;
    private final LogThrottle otherClientLog = new LogThrottle();
    private final LogThrottle bufferLog = new LogThrottle();
    private final List<TagRead> heldReads = new ArrayList<>();
    private final TagReportDecoder decoder = new TagReportDecoder();

    /** The tags found by the latest search. A search is the inventory with which an operation looks for its tag. */
    private final Set<TagId> searchedTags = new HashSet<>();

    private long generation = -1;

    private ReadBeforeConnectDetector held = new ReadBeforeConnectDetector();

    /**
     * The purpose of the inventory (ROSpec) that the driver added to the reader most recently. If a read does not say
     * which ROSpec produced it, it is assumed to come from that inventory.
     */
    private Purpose purpose = Purpose.CONTINUOUS;

    private @Nullable InventoryResultCollector run;

    /**
     * The deadline for the reader to restart the continuous inventory by itself. It is set when that inventory ends,
     * and is null while the inventory runs.
     */
    private volatile @Nullable Deadline restartDeadline;

    /**
     * Whether the reader's digital inputs allow the continuous inventory to run, or null if that is unknown. It becomes
     * true when the condition in the option {@code startInput} is met, such as input 1 going high. It becomes false
     * when the condition in {@code stopInput} is met.
     */
    private volatile @Nullable Boolean triggered;

    UnsolicitedMessageRouter(ReaderSession session, EndpointRequirements demands, ReaderWarnings warnings) {
        this.session = session;
        this.demands = demands;
        this.warnings = warnings;
    }

    /** Changes the state of the current connection while no frame is being handled. */
    private void update(Runnable change) {
        session.runBetweenFrames(() -> {
            forgetOldConnection();
            change.run();
        });
    }

    private void forgetOldConnection() {
        if (generation != session.generation()) {
            generation = session.generation();
            held = new ReadBeforeConnectDetector();
            purpose = Purpose.CONTINUOUS;
            run = null;
        }
    }

    void onCapabilities(LlrpReaderCapabilities capabilities) {
        update(() -> decoder.setChannelsKhz(capabilities.channelsKhz()));
    }

    void onOldSpecsDeleted() {
        update(() -> held.onOldSpecsDeleted(demands.current().options().holdReports()));
    }

    void onRoSpecAdded(Purpose added) {
        update(() -> {
            purpose = added;
            restartDeadline = null;
        });
    }

    /**
     * Returns whether the continuous inventory has ended, and the reader has not restarted it within
     * {@link #RESTART_DELAY}.
     */
    boolean hasContinuousInventoryEnded() {
        Deadline deadline = restartDeadline;
        return deadline != null && deadline.isExpired();
    }

    /**
     * Sets the object that collects the reads and results of the current poll or operation. Null stops the collecting.
     */
    void setRun(@Nullable InventoryResultCollector current) {
        update(() -> {
            run = current;
            if (current != null && current.purpose == Purpose.SEARCH) {
                searchedTags.clear();
            }
        });
    }

    /**
     * Finds out whether the reader's inputs allow the continuous inventory to run. {@code queryStartLevel} asks the
     * reader whether the condition in {@code startInput}, such as "input 1 is high", is met. If the reader reports a
     * change of the start or stop input during the query, that newer report is used instead of the answer.
     */
    void initializeTrigger(BooleanSupplier queryStartLevel) {
        triggered = null;
        boolean atStartLevel = queryStartLevel.getAsBoolean();
        update(() -> triggered = requireNonNullElse(triggered, atStartLevel));
    }

    /**
     * Returns whether the reader's inputs let the continuous inventory run. This is always true without
     * {@code startInput}.
     */
    boolean isTriggered() {
        return demands.current().options().trigger() == null || Boolean.TRUE.equals(triggered);
    }

    void route(Frame message, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        forgetOldConnection();
        switch (message.code()) {
            case MessageType.RO_ACCESS_REPORT -> onReport(message, reads, events);
            case MessageType.READER_EVENT_NOTIFICATION -> onNotification(message, events);
            case MessageType.KEEPALIVE ->
                session.sendWithoutReply(LlrpCodec.keepaliveAck(LlrpFrameDecoder.messageId(message)));
            default ->
                LOG.debug("Ignored a message of type {} from {} that answers no request", message.code(), session);
        }
    }

    private void onReport(Frame report, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        boolean intact = decoder.decode(report.data(), read -> onEntry(read, reads));
        if (!heldReads.isEmpty()) {
            events.accept(new ReaderEvent.HeldReads(List.copyOf(heldReads)));
            heldReads.clear();
        }
        if (!intact) {
            session.onMalformedFrame(report);
            onReadsLost("the " + session + " sent a malformed report", events);
        }
    }

    private void onEntry(TagRead read, Consumer<TagRead> consumers) {
        if (run != null && !decoder.results().isEmpty()) {
            run.addResults(read, decoder.results());
        }
        if (held.isHeld(decoder)) {
            heldReads.add(read);
            return;
        }
        warnings.onRead(read.antenna());
        Purpose source = Purpose.of(decoder.roSpecId(), purpose);
        boolean collected = run != null && run.purpose == source && source != Purpose.ACCESS && run.add(read);
        if (collected && source == Purpose.SEARCH) {
            searchedTags.add(read.tagId());
        }
        // A poll normally collects its reads and returns them itself. A read that it did not collect, for example
        // because the poll had already ended, is delivered like a pushed read so that it is not lost.
        boolean forConsumers = source == Purpose.CONTINUOUS || (source == Purpose.POLL && !collected);
        if (forConsumers || replacesContinuousRead(read, source)) {
            consumers.accept(read);
        }
    }

    /**
     * Returns whether the consumers with {@code source=push} should also get this read, which belongs to a poll or an
     * operation. The continuous inventory is stopped during a poll or operation, so these consumers would otherwise
     * miss the read.
     */
    private boolean replacesContinuousRead(TagRead read, Purpose source) {
        EndpointRequirements.Combined demand = demands.current();
        boolean lacksTid = source == Purpose.ACCESS && demand.options().readTid() && read.tid() == null;
        return demand.wantsPush() && isTriggered() && (!lacksTid || isNewDuringAccess(read));
    }

    /**
     * Returns whether to deliver a read that has no TID although {@code readTid} is set. Readers without Impinj's
     * FastID report such reads while an operation accesses a tag.
     *
     * <p>The read is dropped if the operation's search for its tag found the same EPC, because the consumers have
     * already received that EPC. It is also dropped once the operation has all its results, because its EPC could be
     * the one that the operation has just written.
     */
    private boolean isNewDuringAccess(TagRead read) {
        return run != null && !run.hasAllResults() && !searchedTags.contains(read.tagId());
    }

    private void onReadsLost(String reason, Consumer<ReaderEvent> events) {
        if (run != null) {
            run.lostReads = true;
        }
        events.accept(new ReaderEvent.ReadsLost(reason, now()));
    }

    private void onNotification(Frame message, Consumer<ReaderEvent> events) {
        ReaderEventNotification notification;
        try {
            notification = ReaderEventNotification.parse(message);
        } catch (MalformedMessageException e) {
            session.onMalformedFrame(message);
            return;
        }
        for (ReaderEventNotification.Event event : notification.events()) {
            if (event instanceof ReaderEventNotification.Connected) {
                decoder.forgetValues();
                held.onConnected(notification.time());
            } else if (event instanceof ReaderEventNotification.RoSpecChanged change) {
                onRoSpecChanged(change, notification.time());
            } else if (event instanceof ReaderEventNotification.InputChanged input) {
                onInputChanged(new InputLevel(input.pin(), input.high()), events);
            } else if (event instanceof ReaderEventNotification.BufferOverflowed) {
                onReadsLost("the report buffer of the " + session + " overflowed", events);
            } else {
                report(event);
            }
        }
    }

    private void onRoSpecChanged(ReaderEventNotification.RoSpecChanged change, @Nullable ReaderTime time) {
        if (change.started()) {
            held.onInventoryStarted(time);
        }
        if (change.id() == Purpose.CONTINUOUS.roSpecId) {
            restartDeadline = change.started() ? null : session.clock().deadlineAfter(RESTART_DELAY);
        }
        if (run != null && run.purpose.roSpecId == change.id()) {
            // If a ROSpec's end is reported before its start, the end belongs to the previous inventory. Ignore it.
            run.ended = run.started && !change.started();
            run.started |= change.started();
        }
    }

    private void onInputChanged(InputLevel level, Consumer<ReaderEvent> events) {
        InputTrigger trigger = demands.current().options().trigger();
        if (trigger != null && (level.equals(trigger.start()) || level.equals(trigger.stop()))) {
            triggered = level.equals(trigger.start());
            events.accept(new ReaderEvent.ReadingInterrupted());
        }
        if (level.pin() > 0) {
            events.accept(new ReaderEvent.InputChanged(level.pin(), level.high(), now()));
        }
    }

    private void report(ReaderEventNotification.Event event) {
        if (event instanceof ReaderEventNotification.AntennaChanged change) {
            warnings.onAntenna(change.antenna(), change.connected());
        } else if (event instanceof ReaderEventNotification.ReaderProblem problem) {
            warnings.onException(problem.text());
        } else if (event instanceof ReaderEventNotification.BufferFilling buffer && bufferLog.tryAcquire()) {
            LOG.warn(
                    "The report buffer of the {} is {}% full. Reads are lost if it overflows. Check the network",
                    session, buffer.percent());
        } else if (event instanceof ReaderEventNotification.OtherClientRejected && otherClientLog.tryAcquire()) {
            LOG.warn("Another client tried to connect to the {}, and the reader rejected it", session);
        } else if (event instanceof ReaderEventNotification.Closing) {
            LOG.info("The {} is closing the connection", session);
        }
    }

    private static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }
}

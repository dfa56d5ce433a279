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
import io.github.camelrfid.internal.protocol.llrp.report.Capabilities;
import io.github.camelrfid.internal.protocol.llrp.report.Notification;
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
 * Handles the messages that a reader sends by itself. It passes each tag entry to the consumers, to the poll or operation that is
 * waiting for it, or to both. The link session's monitor guards this class. The methods that a command calls take that monitor.
 */
final class MessageRouter {
    private static final Logger LOG = LoggerFactory.getLogger(MessageRouter.class);

    /** A reader usually starts an endless ROSpec again by itself, and gets this long to do so. */
    private static final Duration RESTART_DELAY = Duration.ofSeconds(1);

    private final ReaderSession session;
    private final EndpointDemands demands;
    private final ReaderWarnings warnings;
    private final LogThrottle otherClientLog = new LogThrottle();
    private final LogThrottle bufferLog = new LogThrottle();
    private final List<TagRead> heldReads = new ArrayList<>();
    private final TagReportDecoder decoder = new TagReportDecoder();

    /** The tags that the latest search for an operation has reported. */
    private final Set<TagId> searchedTags = new HashSet<>();

    private long generation = -1;

    private HeldReadDetector held = new HeldReadDetector();

    /** The purpose of the ROSpec that was added last. It is assumed for an entry that does not name its ROSpec. */
    private Purpose purpose = Purpose.CONTINUOUS;

    private @Nullable InventoryRun run;

    /** When the continuous inventory must have started again after its last end. It is null while that inventory runs. */
    private volatile @Nullable Deadline restartDeadline;

    /** Whether the start input has changed to its level more recently than the stop input. It is null while that is unknown. */
    private volatile @Nullable Boolean triggered;

    MessageRouter(ReaderSession session, EndpointDemands demands, ReaderWarnings warnings) {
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
            held = new HeldReadDetector();
            purpose = Purpose.CONTINUOUS;
            run = null;
        }
    }

    void onCapabilities(Capabilities capabilities) {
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

    /** Returns whether the reader has ended the continuous inventory, and has not started it again in time. */
    boolean hasContinuousInventoryEnded() {
        Deadline deadline = restartDeadline;
        return deadline != null && deadline.isExpired();
    }

    /** Starts to collect for a run, or ends the collecting if the run is null. */
    void setRun(@Nullable InventoryRun current) {
        update(() -> {
            run = current;
            if (current != null && current.purpose == Purpose.SEARCH) {
                searchedTags.clear();
            }
        });
    }

    /** Takes the start input's level from a query. An event that arrives during the query is newer, and takes precedence. */
    void initializeTrigger(BooleanSupplier queryStartLevel) {
        triggered = null;
        boolean atStartLevel = queryStartLevel.getAsBoolean();
        update(() -> triggered = requireNonNullElse(triggered, atStartLevel));
    }

    /** Returns whether the reader's inputs let the continuous inventory run. This is always so without a trigger. */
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
        // A poll's entry that arrives after the poll has ended is delivered like a pushed read, so that it is not lost.
        boolean forConsumers = source == Purpose.CONTINUOUS || (source == Purpose.POLL && !collected);
        if (forConsumers || replacesContinuousRead(read, source)) {
            consumers.accept(read);
        }
    }

    /** Returns whether a read of a poll or operation also goes to the consumers whose continuous inventory it has interrupted. */
    private boolean replacesContinuousRead(TagRead read, Purpose source) {
        EndpointDemands.Combined demand = demands.current();
        boolean lacksTid = source == Purpose.ACCESS && demand.options().readTid() && read.tid() == null;
        return demand.wantsPush() && isTriggered() && (!lacksTid || isNewDuringAccess(read));
    }

    /**
     * During an access, a reader without FastID cannot read TIDs. A read without its TID is delivered only for a tag that would
     * otherwise be missed: the search before the access has not reported the tag, and the access cannot have changed its EPC yet.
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
        Notification notification;
        try {
            notification = Notification.parse(message);
        } catch (MalformedMessageException e) {
            session.onMalformedFrame(message);
            return;
        }
        for (Notification.Event event : notification.events()) {
            if (event instanceof Notification.Connected) {
                decoder.forgetValues();
                held.onConnected(notification.time());
            } else if (event instanceof Notification.RoSpecChanged change) {
                onRoSpecChanged(change, notification.time());
            } else if (event instanceof Notification.InputChanged input) {
                onInputChanged(new InputLevel(input.pin(), input.high()), events);
            } else if (event instanceof Notification.BufferOverflowed) {
                onReadsLost("the report buffer of the " + session + " overflowed", events);
            } else {
                report(event);
            }
        }
    }

    private void onRoSpecChanged(Notification.RoSpecChanged change, @Nullable ReaderTime time) {
        if (change.started()) {
            held.onInventoryStarted(time);
        }
        if (change.id() == Purpose.CONTINUOUS.roSpecId) {
            restartDeadline = change.started() ? null : session.clock().deadlineAfter(RESTART_DELAY);
        }
        if (run != null && run.purpose.roSpecId == change.id()) {
            // An end that arrives before the start is the late event of the previous run.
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

    private void report(Notification.Event event) {
        if (event instanceof Notification.AntennaChanged change) {
            warnings.onAntenna(change.antenna(), change.connected());
        } else if (event instanceof Notification.ReaderProblem problem) {
            warnings.onException(problem.text());
        } else if (event instanceof Notification.BufferFilling buffer && bufferLog.tryAcquire()) {
            LOG.warn(
                    "The report buffer of the {} is {}% full. Reads are lost if it overflows. Check the network",
                    session, buffer.percent());
        } else if (event instanceof Notification.OtherClientRejected && otherClientLog.tryAcquire()) {
            LOG.warn("Another client tried to connect to the {}, and the reader rejected it", session);
        } else if (event instanceof Notification.Closing) {
            LOG.info("The {} is closing the connection", session);
        }
    }

    private static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }
}

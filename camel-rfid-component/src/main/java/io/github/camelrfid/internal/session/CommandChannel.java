package io.github.camelrfid.internal.session;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a driver's requests to one reader and waits for the replies, while its thread holds the link lock. It sends
 * each request once, and never mistakes a late reply for the reply to a later request.
 *
 * <p>Once it has sent a request, a channel fails at the first outage, because a reader that comes back may have
 * forgotten earlier commands, such as which tag is selected. A failure is a {@link ReaderUnavailableException} until a
 * change (a request that modifies a tag, a setting or an output) has been sent, and an {@link OutcomeUnknownException}
 * after that.
 */
public final class CommandChannel {
    private static final Logger LOG = LoggerFactory.getLogger(CommandChannel.class);
    private static final long NOTHING_SENT = -1;
    private static final long CANCEL_CHECK_MILLIS = 50;

    /**
     * How long {@link #sendIfSupported} waits for a reply before it sends a test request. Real readers reply within
     * 90 ms. The wait is much longer than that, because on a half-duplex line the test request would collide with a
     * reply that is still arriving.
     */
    private static final Duration USUAL_REPLY_TIME = Duration.ofMillis(250);

    private static final String SECOND_CLIENT = "unsolicited replies show that another client is using it;"
            + " allow only one connection to its serial gateway";

    private final ReaderSession reader;
    private final LinkSession link;
    private final ReaderCallOptions options;
    private final Deadline linkDeadline;
    private final Set<Integer> sentCodes = new HashSet<>();
    private List<Request> notToRepeat = List.of();
    private boolean inConnectHook;
    private long startedAt;

    /**
     * The value of {@link ReaderSession#generation} when this channel sent its first request. A different value later
     * means that the reader may have restarted since then.
     */
    private long generation = NOTHING_SENT;

    private boolean sentChange;
    private @Nullable Request unansweredChange;

    CommandChannel(ReaderSession reader, ReaderCallOptions options) {
        this.reader = reader;
        this.link = reader.linkSession;
        this.options = options;
        this.linkDeadline = link.clock.deadlineAfter(options.linkTimeout());
        this.startedAt = link.clock.nanoTime();
    }

    /** Waits until the link is open, and then acquires the link lock. */
    void acquireLink() {
        link.connect();
        awaitOpenLink(false);
        try {
            if (!link.lock.tryAcquire(linkDeadline.remainingNanos(), options.cancelled())) {
                throw failure("its link was busy with other commands for " + TextUtils.format(options.linkTimeout())
                        + " (linkTimeout)");
            }
        } catch (InterruptedException e) {
            throw interruptedFailure();
        }
        startedAt = link.clock.nanoTime();
    }

    /**
     * Returns a second channel that shares this channel's link lock. Each channel records separately whether it has
     * modified a tag or reader. For example, if only the second channel has changed a setting, a later failure on this
     * channel is not an {@link OutcomeUnknownException}.
     */
    public CommandChannel nested() {
        return nestedWith(options);
    }

    /**
     * Returns another channel under the same link lock, for retrying an interrupted initialization.
     * That channel throws a {@link RefusedException}
     * instead of sending one of the given requests again, because the reader may already have applied the request.
     */
    public CommandChannel nested(List<Request> unansweredChanges) {
        CommandChannel nested = nested();
        nested.notToRepeat = List.copyOf(unansweredChanges);
        return nested;
    }

    /**
     * Returns a second channel that shares this channel's link lock, and gives up sooner if the reader is offline. It
     * waits only as long as the option {@code timeout} for the reader to come back, instead of {@code linkTimeout}. Use
     * it for work that can be done later, such as the cleanup after an operation.
     */
    public CommandChannel withShortTimeout() {
        return nestedWith(ReaderCallOptions.withoutRetry(options.timeout(), options.timeout(), options.cancelled()));
    }

    private CommandChannel nestedWith(ReaderCallOptions nestedOptions) {
        CommandChannel nested = new CommandChannel(reader, nestedOptions);
        nested.inConnectHook = inConnectHook;
        return nested;
    }

    public ReaderSession session() {
        return reader;
    }

    /** Returns the caller's option {@code timeout}. */
    public Duration timeout() {
        return options.timeout();
    }

    /** Returns whether the caller is stopping, so that a long inventory should be cut short. */
    public boolean isCancelled() {
        return options.cancelled().getAsBoolean();
    }

    public boolean hasSentChange() {
        return sentChange;
    }

    /** Returns the last request that modifies a tag, a setting or an output and that got no reply. */
    public Optional<Request> unansweredChange() {
        return Optional.ofNullable(unansweredChange);
    }

    /** Sends the request and returns the last frame of its reply, whatever status that frame has. */
    public Frame send(Request request) {
        return sendAndCollect(request).lastFrame().orElseThrow(() -> noReplyFailure(request));
    }

    /**
     * Sends a request that a reader may ignore. Returns the reply, or empty if there was none. If there was none, this
     * method may send a read-only test request to check that the reader still answers. It throws if that check fails.
     */
    public Optional<Frame> trySend(Request request) {
        Optional<Frame> reply = sendAndCollect(request).lastFrame();
        if (reply.isEmpty()) {
            resynchronize(request, options.timeout());
        }
        return reply;
    }

    /**
     * Sends a read-only request that some models ignore, without waiting the whole timeout for a reply that never
     * comes. After a short wait this method sends a probe, a test request that every model answers. Replies arrive in
     * request order, so a reader that answers the probe first does not support the original request.
     *
     * @return the reply, which must be a single frame, or empty if the reader ignored the request
     */
    public Optional<Frame> sendIfSupported(Request request) {
        PendingRequest pending =
                new PendingRequest(reader, request, Collections.min(List.of(options.timeout(), USUAL_REPLY_TIME)));
        reader.runBetweenFrames(() -> reader.optionalRequest = pending);
        return transmit(pending).lastFrame().or(() -> {
            // Send a test request and wait twice the timeout for its reply. A slow reader may need one timeout to
            // answer the original request, and another to answer the test request.
            resynchronize(request, options.timeout().multipliedBy(2));
            synchronized (link) {
                return Optional.ofNullable(pending.lateReply);
            }
        });
    }

    /**
     * Sends the request and returns the frames that arrived, even if the reply is incomplete. If this method throws,
     * the request has not been sent.
     */
    public Reply sendAndCollect(Request request) {
        return transmit(new PendingRequest(reader, request, options.timeout()));
    }

    /** Sends a message that has no reply. It is written before any later request of this channel. */
    public void sendWithoutReply(Request message) {
        LinkConnection connection = resynchronize(message, options.timeout());
        link.dispatcher.sendWithoutReply(new PendingRequest(reader, message, Duration.ZERO), connection);
    }

    /**
     * Waits until the condition is true. Use this method to wait for an unsolicited frame from the reader. Returns
     * false if {@code time} runs out, and throws if the reader goes offline.
     *
     * <p>The link lock stays held. Other threads that need the lock do not count this wait against their
     * {@code linkTimeout}.
     *
     * @param condition is evaluated after each batch of received frames and on each timer tick, never while a frame is
     *     being handled
     */
    public boolean awaitPushed(Duration time, BooleanSupplier condition) {
        link.lock.setInventoryRunning(true);
        try {
            synchronized (link) {
                link.setAwaitingPushedFrame(true);
                link.clock
                        .deadlineAfter(time)
                        .await(link, () -> condition.getAsBoolean() || generation != reader.generation());
                link.setAwaitingPushedFrame(false);
                if (condition.getAsBoolean()) {
                    return true;
                }
                requireNoOutage();
                return false;
            }
        } finally {
            link.lock.setInventoryRunning(false);
        }
    }

    /**
     * Starts to expect a keepalive message from the reader once per {@code period}. The current connection is closed if
     * no frame arrives for three periods.
     *
     * @param acknowledgement the answer to a keepalive. While back pressure keeps the link from being read, this answer
     *     is sent once per period, so that the reader does not disconnect
     */
    public void expectKeepalives(Duration period, Request acknowledgement) {
        withConnection(connection -> connection.keepalives = new KeepaliveMonitor(reader, period, acknowledgement));
    }

    /** Records that the reader is about to be asked to close the connection, so that its end is not reported as an outage. */
    public void expectDisconnect() {
        withConnection(connection -> connection.endExpected = true);
    }

    private void withConnection(Consumer<LinkConnection> action) {
        synchronized (link) {
            requireNoOutage();
            Optional.ofNullable(link.openConnection()).ifPresent(action);
        }
    }

    private Reply transmit(PendingRequest pending) {
        Request request = pending.request;
        if (notToRepeat.stream().anyMatch(request::hasSameBytesAs)) {
            throw new RefusedException(
                    "The " + reader + " did not answer " + request + ", and a change is never sent twice",
                    "",
                    "no answer");
        }
        LinkConnection connection = resynchronize(request, options.timeout());
        if (!request.is(Request.Trait.READS_IN_REPLY)) {
            if (request.is(Request.Trait.CHANGING)) {
                requireNoSecondClient();
            }
            sentCodes.add(request.code());
        }
        try {
            link.dispatcher.sendAndAwait(pending, connection);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (link) {
            boolean answered = pending.outcome == PendingRequest.Outcome.ANSWERED;
            if (pending.outcome != PendingRequest.Outcome.NOT_SENT && request.is(Request.Trait.CHANGING)) {
                sentChange = true;
                unansweredChange = answered ? unansweredChange : request;
            }
            return new Reply(pending.frames, answered, pending.hadNoise);
        }
    }

    /**
     * Aborts if another client has used the reader since this channel started, because that client may have selected a
     * different tag.
     */
    private void requireNoSecondClient() {
        synchronized (link) {
            link.clock
                    .deadlineAfter(reader.secondClient.timeUntilExclusive(link.clock.nanoTime()))
                    .await(link, () -> link.isStopped() || reader.secondClient.isSeenSince(startedAt));
            requireNoOutage();
            if (reader.secondClient.isSeenSince(startedAt)) {
                throw failure(SECOND_CLIENT);
            }
        }
    }

    /**
     * Throws if this channel may have received a reply that was meant for another client of the same reader.
     *
     * <p>If that has happened, this channel's real reply arrives afterwards, when no request is waiting for it. This
     * method looks for such a surplus reply with the same command code. It first sends a read-only test request and
     * waits for the answer. Replies arrive in order, so any surplus reply has arrived by then.
     */
    public void requireOwnReplies() {
        synchronized (link) {
            if (!reader.secondClient.isSuspected(link.clock.nanoTime())) {
                return;
            }
        }
        // Send no test request if this channel has modified a tag or setting, or if the reader has restarted. The
        // reader may be starting up or have a new address, and so may not answer. The unanswered test request would
        // then make a successful operation fail.
        if (!sentChange && generation == reader.generation()) {
            probe();
        }
        synchronized (link) {
            if (sentCodes.stream().anyMatch(code -> reader.secondClient.isSeenSince(startedAt, code))) {
                throw failure(SECOND_CLIENT);
            }
        }
    }

    /** Checks that the reader answers. If it does not, the reader is marked offline and this method throws. */
    public void probe() {
        if (!sendProbe(Frame.NONE, awaitInitializedReader(), options.timeout())) {
            throw failure(lastError());
        }
    }

    /**
     * Runs the commands that initialize the reader (see {@link ReaderSession#setConnectHook}), unless they have run
     * since the reader last connected or restarted. Sending a request also runs them if necessary.
     */
    public void initialize() {
        awaitInitializedReader();
    }

    /**
     * Records that the reader is restarting, so that it will be initialized again, and waits for {@code restartTime}.
     * No request may follow on this channel.
     */
    public void onReaderRestart(Duration restartTime) {
        reader.runBetweenFrames(() -> link.states.onReaderReset(reader.state));
        sleep(restartTime);
    }

    /** Waits with the link lock held, until the time has passed or the link's last endpoint stops. */
    public void sleep(Duration duration) {
        synchronized (link) {
            link.clock.deadlineAfter(duration).await(link, link::isStopped);
        }
    }

    /** Returns the exception for a request whose reply is missing or incomplete. */
    public RfidException noReplyFailure(Request request) {
        if (Thread.currentThread().isInterrupted()) {
            return interruptedFailure();
        }
        String name = link.codec.nameOf(request);
        synchronized (link) {
            if (link.isStopped()) {
                return failure("its endpoint was stopped during " + name);
            }
        }
        return failure(
                reader.generation() == generation
                        ? "no valid answer to " + name + " came within "
                                + TextUtils.format(options.timeout().plus(request.extraWait()))
                        : "the link was lost during " + name + ": " + lastError());
    }

    /** Counts a reply that passed its checksum but does not have the layout of its command, and returns the exception for it. */
    public RfidException malformedReplyFailure(Frame reply) {
        reader.onMalformedFrame(reply);
        String reason = "its reply is malformed (" + reply + ")";
        return FailureReason.MALFORMED_REPLY.attachTo(failure(reason), reason);
    }

    /**
     * Returns the exception for a missing or invalid reply. It is an {@link OutcomeUnknownException} if this channel
     * has sent a request that modifies a tag, a setting or an output, and otherwise a {@link
     * ReaderUnavailableException}.
     */
    public RfidException failure(String reason) {
        return sentChange
                ? new OutcomeUnknownException("The " + reader + " may or may not have applied the change: " + reason
                        + ". Read the tag or setting back before retrying")
                : new ReaderUnavailableException("The " + reader + " is unavailable: " + reason);
    }

    /**
     * Sends read-only test requests until the reply to {@code request} can be recognized. Usually none is needed. They
     * are needed in two cases:
     *
     * <ul>
     *   <li>A late reply to an earlier request may still arrive.
     *   <li>An echo of {@code request} would look like its reply, and it is not yet known whether the line echoes
     *       requests.
     * </ul>
     */
    private LinkConnection resynchronize(Request request, Duration probeTimeout) {
        Deadline deadline = link.clock.deadlineAfter(options.linkTimeout());
        while (true) {
            LinkConnection connection = awaitInitializedReader();
            synchronized (link) {
                boolean echoUnknown =
                        connection.echoes == null && link.codec.echoOf(request) == ProtocolCodec.Echo.SAME_AS_REPLY;
                if (link.isCurrent(connection)
                        && !echoUnknown
                        && !reader.replyMatcher.needsProbeBefore(request.code())) {
                    requireNoOutage();
                    generation = reader.generation();
                    return connection;
                }
            }
            boolean answered = sendProbe(request.code(), connection, probeTimeout);
            if (deadline.isExpired() || (!answered && !mayKeepProbing())) {
                throw failure(lastError());
            }
        }
    }

    /**
     * Returns whether to send another test request to a reader that does not answer. Returns false if several readers
     * share the link, because the repeated requests would block the other readers.
     */
    private boolean mayKeepProbing() {
        synchronized (link) {
            return options.retriesUntilLinkTimeout() && link.readers.size() == 1 && !linkDeadline.isExpired();
        }
    }

    private boolean sendProbe(int nextCode, LinkConnection connection, Duration timeout) {
        PendingRequest probe;
        synchronized (link) {
            probe = new PendingRequest(
                    reader, reader.replyMatcher.chooseProbe(nextCode).with(Request.Trait.PROBE), timeout);
        }
        LOG.debug("Probing the {} with {}", reader, probe.request);
        try {
            link.dispatcher.sendAndAwait(probe, connection);
        } catch (InterruptedException e) {
            throw interruptedFailure();
        }
        synchronized (link) {
            if (probe.outcome == PendingRequest.Outcome.TIMED_OUT
                    && link.isCurrent(connection)
                    && reader.lastFrameNanos() - probe.sentAt < 0) {
                link.onProbeTimedOut(
                        reader,
                        "it does not answer within " + TextUtils.format(timeout) + "; " + link.codec.silenceHint());
            }
            return probe.outcome == PendingRequest.Outcome.ANSWERED;
        }
    }

    private LinkConnection awaitInitializedReader() {
        while (true) {
            long current = reader.generation();
            LinkConnection connection = awaitOpenLink(true);
            if (inConnectHook || (reader.isInitialized() && current == reader.generation())) {
                return connection;
            }
            if (current == reader.generation()) {
                runConnectHook();
                reader.runBetweenFrames(() -> link.states.onReaderInitialized(reader.state, current));
            }
        }
    }

    private void runConnectHook() {
        CommandChannel nested = nested();
        nested.inConnectHook = true;
        try {
            reader.connectHook.accept(nested);
        } catch (OutcomeUnknownException e) {
            throw initializationFailure(e);
        }
    }

    /**
     * Returns the exception to throw when the reader stops answering during its initialization. The
     * {@link OutcomeUnknownException} of the initialization command is only attached as a suppressed exception. If it
     * were thrown, the caller would conclude that its own request may have been executed, although that request has not
     * been sent yet.
     */
    public RfidException initializationFailure(OutcomeUnknownException cause) {
        RfidException failure = failure("it stopped answering while it was being initialized");
        failure.addSuppressed(cause);
        return failure;
    }

    /**
     * Waits until the link is open. If this reader is offline on an RS-485 bus, this method may also have to wait until
     * the next attempt to reach the reader is due. With {@code holdingLock}, it throws instead of waiting for that
     * attempt, because the held link lock would block the other readers on the bus.
     */
    private LinkConnection awaitOpenLink(boolean holdingLock) {
        synchronized (link) {
            while (true) {
                requireNoOutage();
                LinkConnection connection = link.openConnection();
                if (connection != null && (options.retriesUntilLinkTimeout() || reader.isRetryDue())) {
                    return connection;
                }
                if (link.isStopped() || options.cancelled().getAsBoolean()) {
                    throw failure("its endpoint is stopping");
                }
                if ((connection != null && holdingLock)
                        || (!options.waitsAfterRefusal() && link.isAlwaysRefused())
                        || link.hasWrongProtocol()) {
                    throw failure(lastError());
                }
                if (linkDeadline.isExpired()) {
                    throw failure(
                            reader.status().state() == LinkStatus.State.DOWN
                                    ? lastError()
                                    : "its link did not open within " + TextUtils.format(options.linkTimeout())
                                            + " (linkTimeout)");
                }
                try {
                    link.wait(CANCEL_CHECK_MILLIS);
                } catch (InterruptedException e) {
                    throw interruptedFailure();
                }
            }
        }
    }

    /** Fails if the thread is interrupted, or if the reader has been offline since this channel's first request. */
    private void requireNoOutage() {
        if (Thread.currentThread().isInterrupted()) {
            throw interruptedFailure();
        }
        if (generation != NOTHING_SENT && generation != reader.generation()) {
            throw failure(
                    link.isStopped()
                            ? "its endpoint is stopping"
                            : "it went offline during the operation: " + lastError());
        }
    }

    private String lastError() {
        LinkStatus status = reader.status();
        return status.state() == LinkStatus.State.DOWN
                ? String.valueOf(status.lastError())
                : "it does not answer in time";
    }

    private RfidException interruptedFailure() {
        Thread.currentThread().interrupt();
        return failure("the wait for it was interrupted");
    }
}

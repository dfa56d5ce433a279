package io.github.camelrfid.internal.session;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.text.Texts;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A driver's turn with a reader. It sends each request once, and never takes a late reply for an answer.
 *
 * <p>It does not outlast an outage: a reader that comes back may have forgotten what it was told before, such as which
 * tag to match. Where no answer comes it throws {@link ReaderUnavailableException}, or {@link OutcomeUnknownException}
 * once a change has been sent.
 */
public final class Conversation {

    private static final long UNBOUND = -1;
    private static final long CANCEL_CHECK_MILLIS = 50;

    /** Real readers reply within 90 ms. The margin keeps a probe from colliding with a reply on a half-duplex line. */
    private static final Duration USUAL_REPLY_TIME = Duration.ofMillis(250);

    /** A change is sent only after the line has been free of another client's replies for this long. */
    private static final Duration EXCLUSIVE_TIME = Duration.ofSeconds(2);

    /** For this long after an unsolicited reply, each operation checks that its replies were its own. */
    private static final Duration SUSPECT_TIME = Duration.ofMinutes(1);

    private static final String SECOND_CLIENT =
            "another client uses it too, as replies arrive that nobody here requested;"
                    + " allow only one connection to its serial gateway";

    private final Station station;
    private final Session session;
    private final Caller caller;
    private final long linkDeadline;
    private final List<Request> notToRepeat;
    private final Set<Integer> sentCodes = new HashSet<>();
    private long startedAt = System.nanoTime();
    private long epoch = UNBOUND;
    private boolean changed;
    private @Nullable Request unansweredChange;

    Conversation(Station station, Caller caller) {
        this(station, caller, List.of());
    }

    private Conversation(Station station, Caller caller, List<Request> notToRepeat) {
        this.notToRepeat = notToRepeat;
        this.station = station;
        this.session = station.session;
        this.caller = caller;
        this.linkDeadline = System.nanoTime() + caller.linkTimeout().toNanos();
    }

    /** Waits for the link, then takes the turn. */
    void begin() {
        session.connect();
        try {
            awaitLink(false);
            if (!session.turn.take(linkDeadline - System.nanoTime(), caller.cancelled())) {
                throw failure("its link did not come free within " + Texts.of(caller.linkTimeout()) + " (linkTimeout)");
            }
            startedAt = System.nanoTime();
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** Another conversation within this turn, whose changes do not count as this one's. */
    public Conversation aside() {
        return new Conversation(station, caller);
    }

    /** Another one that takes up the work of those that broke off at these changes, and refuses to send one again. */
    public Conversation aside(List<Request> unansweredChanges) {
        return new Conversation(station, caller, List.copyOf(unansweredChanges));
    }

    /** Another one for what can also be done later: it waits for the link no longer than for a reply. */
    public Conversation briefly() {
        return new Conversation(station, new Caller(caller.timeout(), caller.timeout(), false, caller.cancelled()));
    }

    public Station station() {
        return station;
    }

    /** Whether a change has been sent. */
    public boolean changed() {
        return changed;
    }

    /** The last change that was sent and got no answer. */
    public Optional<Request> unansweredChange() {
        return Optional.ofNullable(unansweredChange);
    }

    /** The reply's last frame, whatever its status. */
    public Frame ask(Request request) {
        Reply reply = exchange(request);
        if (!reply.complete()) {
            throw unanswered(request);
        }
        return reply.frames().get(reply.frames().size() - 1);
    }

    /** For a command that a reader may pass over in silence: empty if it did, but answered a probe afterwards. */
    public Optional<Frame> tryAsk(Request request) {
        Reply reply = exchange(request);
        if (reply.complete()) {
            return Optional.of(reply.frames().get(reply.frames().size() - 1));
        }
        clearTheWayFor(request);
        return Optional.empty();
    }

    /**
     * Sends a read-only request that some models ignore, without waiting the whole timeout for a reply that never comes.
     * After a short wait this method sends a probe. Replies arrive in request order, so a reader that answers the probe
     * first does not support the request.
     *
     * @return the reply, which must be a single frame, or empty if the reader ignored the request
     */
    public Optional<Frame> askIfSupported(Request request) {
        Call call = send(request, Collections.min(List.of(caller.timeout(), USUAL_REPLY_TIME)), true);
        synchronized (session) {
            if (call.outcome == Call.Outcome.ANSWERED) {
                return Optional.of(call.takeFrames().get(0));
            }
        }
        // A slow reader may need one timeout for the request and another for the probe that waits behind the request.
        clearTheWayFor(request, caller.timeout().multipliedBy(2));
        synchronized (session) {
            return Optional.ofNullable(call.lateReply);
        }
    }

    /** What came, even if the reply broke off or never began. It throws only where the request was not sent. */
    public Reply exchange(Request request) {
        Call call = send(request, caller.timeout(), false);
        synchronized (session) {
            return new Reply(call.takeFrames(), call.outcome == Call.Outcome.ANSWERED, call.noisy);
        }
    }

    private Call send(Request request, Duration timeout, boolean keepsLateReply) {
        if (notToRepeat.stream().anyMatch(request::sameBytesAs)) {
            throw new RefusedException(
                    "The " + station + " did not answer " + request + ", and a change is never sent twice",
                    "",
                    "no answer");
        }
        Connection connection = clearTheWayFor(request);
        if (!request.is(Request.Trait.YIELDS_READS)) {
            if (request.is(Request.Trait.CHANGING)) {
                requireNoSecondClient();
            }
            sentCodes.add(request.code());
        }
        Call call = new Call(station, request, session.wire.encode(station.address, request), false, timeout);
        call.keepsLateReply = keepsLateReply;
        try {
            session.calls.perform(call, connection);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (session) {
            if (call.started != 0 && request.is(Request.Trait.CHANGING)) {
                changed = true;
                unansweredChange = call.outcome == Call.Outcome.ANSWERED ? unansweredChange : request;
            }
        }
        return call;
    }

    /** Aborts if another client has used the reader during this conversation, because it may have selected another tag. */
    private void requireNoSecondClient() {
        synchronized (session) {
            Threads.await(
                    session,
                    station.unsolicited.remainingOf(EXCLUSIVE_TIME, System.nanoTime()),
                    () -> session.isClosed() || station.unsolicited.isSeenSince(startedAt));
            checkEpoch();
            if (Thread.currentThread().isInterrupted()) {
                throw interrupted();
            }
            if (station.unsolicited.isSeenSince(startedAt)) {
                throw failure(SECOND_CLIENT);
            }
        }
    }

    /**
     * Fails if this conversation may have taken another client's reply for its own. In that case our own reply arrives
     * afterwards as an unsolicited reply with the same code, and a probe waits for it.
     */
    public void requireOwnReplies() {
        boolean canProbe;
        synchronized (session) {
            if (!station.unsolicited.isSeenSince(System.nanoTime() - SUSPECT_TIME.toNanos())) {
                return;
            }
            // After a restart or a change of address the reader would not answer a probe.
            canProbe = !changed && epoch == station.epoch();
        }
        if (canProbe) {
            probe();
        }
        synchronized (session) {
            if (sentCodes.stream().anyMatch(code -> station.unsolicited.isSeenSince(startedAt, code))) {
                throw failure(SECOND_CLIENT);
            }
        }
    }

    /** Makes sure that the reader is alive. If it is not, the link is reopened. */
    public void probe() {
        try {
            if (!probe(Frame.NONE, awaitLink(), caller.timeout())) {
                throw failure(lastError());
            }
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** The reader restarts: waits so long, and has all that is done at a connect done again. It ends the conversation. */
    public void restarting(Duration pause) {
        synchronized (session) {
            station.newEpoch();
        }
        rest(pause);
    }

    /** Keeps the turn and sends nothing for so long, or until the link is closed. */
    public void rest(Duration pause) {
        synchronized (session) {
            Threads.await(session, pause, session::isClosed);
        }
    }

    /** The failure for a request whose reply did not come whole. */
    public RfidException unanswered(Request request) {
        if (Thread.currentThread().isInterrupted()) {
            return interrupted();
        }
        synchronized (session) {
            if (session.isClosed()) {
                return failure("its endpoint was stopped during " + request);
            }
        }
        return failure(
                station.epoch() == epoch
                        ? "no valid answer to " + request + " came within "
                                + Texts.of(caller.timeout().plus(request.extraWait()))
                        : "the link was lost during " + request + ": " + lastError());
    }

    /** The failure for a reply that passed its checksum but has not the layout of its command. */
    public RfidException senseless(Frame reply) {
        station.senseless(reply);
        return failure("its answer makes no sense (" + reply + ")");
    }

    /** The failure for a reader that gave no valid answer, of the kind that fits what has been sent. */
    public RfidException failure(String reason) {
        return changed
                ? new OutcomeUnknownException("A change was sent to " + station + ", and its outcome is unknown: "
                        + reason + ". Look before you send it again")
                : new ReaderUnavailableException("The " + station + " is unavailable: " + reason);
    }

    private Connection clearTheWayFor(Request request) {
        return clearTheWayFor(request, caller.timeout());
    }

    private Connection clearTheWayFor(Request request, Duration probeTimeout) {
        long deadline = System.nanoTime() + caller.linkTimeout().toNanos();
        try {
            while (true) {
                Connection connection = awaitLink();
                synchronized (session) {
                    boolean echoUnknown =
                            connection.echoes == null && session.wire.echoOf(request) == Wire.Echo.SAME_AS_REPLY;
                    if (connection.open && !echoUnknown && !station.owed.inTheWayOf(request)) {
                        checkEpoch();
                        epoch = station.epoch();
                        return connection;
                    }
                }
                boolean alive = probe(request.code(), connection, probeTimeout);
                if (System.nanoTime() - deadline > 0 || (!alive && !keepsTrying())) {
                    throw failure(lastError());
                }
            }
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** On a bus, waiting for a dead reader would stop the others. */
    private boolean keepsTrying() {
        synchronized (session) {
            return caller.patient() && session.stations.size() == 1 && System.nanoTime() - linkDeadline < 0;
        }
    }

    private boolean probe(int nextCode, Connection connection, Duration timeout) throws InterruptedException {
        Request probe;
        synchronized (session) {
            probe = station.owed.probeBefore(nextCode);
        }
        Call call = new Call(station, probe, session.wire.encode(station.address, probe), true, timeout);
        session.calls.perform(call, connection);
        synchronized (session) {
            if (call.outcome == Call.Outcome.TIMED_OUT && connection.open && station.lastHeard() - call.started < 0) {
                session.silent(
                        station,
                        "it does not answer within " + Texts.of(timeout) + "; check its power, and "
                                + "that the protocol, readerAddress and line settings are its own");
            }
            return call.outcome == Call.Outcome.ANSWERED;
        }
    }

    private Connection awaitLink() throws InterruptedException {
        return awaitLink(true);
    }

    /** The pause before a dead reader's next try is waited out before the turn, never in it: others need the bus. */
    private Connection awaitLink(boolean inTurn) throws InterruptedException {
        synchronized (session) {
            while (true) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                checkEpoch();
                Connection connection = session.opened();
                if (connection != null && (caller.patient() || station.mayRetry())) {
                    return connection;
                }
                if (session.isClosed() || caller.cancelled().getAsBoolean()) {
                    throw failure("its endpoint is stopping");
                }
                if ((connection != null && inTurn) || (!caller.waitsAfterRefusal() && session.isAlwaysRefused())) {
                    throw failure(lastError());
                }
                if (System.nanoTime() - linkDeadline >= 0) {
                    throw failure(
                            station.status().state() == LinkStatus.State.DOWN
                                    ? lastError()
                                    : "its link did not open within " + Texts.of(caller.linkTimeout())
                                            + " (linkTimeout)");
                }
                session.wait(CANCEL_CHECK_MILLIS);
            }
        }
    }

    private void checkEpoch() {
        if (epoch != UNBOUND && epoch != station.epoch()) {
            throw failure("it was lost midway: " + lastError());
        }
    }

    private String lastError() {
        LinkStatus status = station.status();
        return status.state() == LinkStatus.State.DOWN
                ? String.valueOf(status.lastError())
                : "it does not answer in time";
    }

    private RfidException interrupted() {
        Thread.currentThread().interrupt();
        return failure("the wait for it was interrupted");
    }
}

package io.github.camelrfid.internal.session;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.internal.text.Throttle;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One reader on a link. A link has several where it is an RS-485 bus. */
public final class Station {

    /** Hears from a reader, under the session's lock: it must not block. */
    public interface Subscriber {
        /** Whether the link should be held back. */
        boolean full();

        /** Whether it is suspended. The link is held back while all subscribers are. */
        boolean resting();

        void changed(LinkStatus status);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Station.class);

    final Session session;
    final int address;
    final OwedReplies owed;
    final UnsolicitedReplies unsolicited;
    final OutageLog outages;
    long frameTimeoutNanos;
    int users;

    private final String label;
    private final LinkCounters counters = new LinkCounters();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final List<Consumer<Frame>> unsolicitedListeners = new ArrayList<>();
    private Consumer<List<Frame>> readHandler = frames -> {};
    private final List<Frame> batch = new ArrayList<>();
    private final Map<Class<?>, Object> attachments = new HashMap<>();
    private final Throttle senseless = new Throttle();
    private volatile LinkStatus status = new LinkStatus(LinkStatus.State.CONNECTING, Instant.now(), null);
    private volatile long lastHeard = System.nanoTime();
    private volatile long epoch;
    private int failedProbes;
    private long retryAt = lastHeard;

    Station(Session session, int address, String name) {
        this.session = session;
        this.address = address;
        this.owed = new OwedReplies(session.wire);
        this.label = "reader " + Texts.printable(name) + " (" + session.spec.key() + ")";
        this.unsolicited = new UnsolicitedReplies(label);
        this.outages = new OutageLog(label);
    }

    /**
     * Runs a dialogue with the reader, while no one else uses the link.
     *
     * @throws ReaderUnavailableException if the link does not open or come free in time
     */
    public <T> T talk(Caller caller, Function<Conversation, T> dialogue) {
        Conversation conversation = new Conversation(this, caller);
        conversation.begin();
        try {
            return dialogue.apply(conversation);
        } finally {
            session.turn.release();
        }
    }

    /** Opens the link without waiting for it, and keeps it open. The first {@link #talk} does so too. */
    public void connect() {
        session.connect();
    }

    public void subscribe(Subscriber subscriber) {
        synchronized (session) {
            subscribers.add(subscriber);
            subscriber.changed(status);
        }
    }

    public void unsubscribe(Subscriber subscriber) {
        synchronized (session) {
            subscribers.remove(subscriber);
        }
    }

    /**
     * Sets the handler of the frames that may hold reads: pushed frames and late inventory replies. It runs under the
     * session's lock, and its list is valid only during the call.
     */
    public void setReadHandler(Consumer<List<Frame>> handler) {
        synchronized (session) {
            readHandler = handler;
        }
    }

    /** Runs the action while no frame is being handled. The action must not block. */
    public void runBetweenFrames(Runnable action) {
        synchronized (session) {
            action.run();
        }
    }

    /** Adds a listener for each frame that matches no pending request. It runs under the session's lock. */
    public void addUnsolicitedListener(Consumer<Frame> listener) {
        runBetweenFrames(() -> unsolicitedListeners.add(listener));
    }

    public void removeUnsolicitedListener(Consumer<Frame> listener) {
        runBetweenFrames(() -> unsolicitedListeners.remove(listener));
    }

    /** Lets a frame of this reader stall for at least this long before it is dropped. */
    public void allowFrameGap(Duration timeout) {
        runBetweenFrames(() -> frameTimeoutNanos = Math.max(frameTimeoutNanos, timeout.toNanos()));
    }

    /** Reads what the reader has sent so far, even if the link is paused. It blocks for two seconds at most. */
    public void drain() {
        session.drain();
    }

    /** Whether this is the only endpoint that uses the reader. */
    public boolean hasOneUser() {
        synchronized (session) {
            return users == 1;
        }
    }

    /** A subscriber has room again, or has none. */
    public void reconsiderHold() {
        synchronized (session) {
            session.updateHold();
        }
    }

    /** The one object of its class that all endpoints of this reader share. */
    public <T> T attachment(Class<T> type, Supplier<T> maker) {
        synchronized (session) {
            return type.cast(attachments.computeIfAbsent(type, absent -> maker.get()));
        }
    }

    public LinkStatus status() {
        return status;
    }

    public LinkCounters counters() {
        return counters;
    }

    /** Goes up whenever the reader may have restarted or been replaced. */
    public long epoch() {
        return epoch;
    }

    /** When the last good frame came, by {@link System#nanoTime}. */
    public long lastHeard() {
        return lastHeard;
    }

    /** Names the physical link. */
    public String link() {
        return session.spec.key();
    }

    /** The link's transport, as a URI names it. */
    public String transport() {
        return session.spec.transport();
    }

    /** The device address under which the reader is called. */
    public int address() {
        return address;
    }

    public int maxFrameBytes() {
        return session.spec.maxFrameBytes();
    }

    /** Whether a consumer takes what the reader pushes. */
    public boolean isListenedTo() {
        synchronized (session) {
            return wantsReads();
        }
    }

    public boolean isOpen() {
        synchronized (session) {
            return session.opened() != null;
        }
    }

    /** Whether the link is open and read, and nobody is talking. */
    public boolean atRest() {
        synchronized (session) {
            Connection connection = session.opened();
            return connection != null && !connection.held && session.turn.free() && mayRetry();
        }
    }

    /** How long the open link has brought no frame of this reader. */
    public Duration quiet() {
        synchronized (session) {
            Connection connection = session.opened();
            long now = System.nanoTime();
            return Duration.ofNanos(connection == null ? 0 : Math.min(now - lastHeard, now - connection.readSince));
        }
    }

    /** Whether there is a reason to probe now: a command went unanswered, or the reader seems to have redialled. */
    public boolean suspect() {
        synchronized (session) {
            return owed.unsettled() || session.calls.isChallenged();
        }
    }

    /** A frame passed its checksum but makes no sense, and was skipped. */
    public void senseless(Frame frame) {
        counters.badFrames.increment();
        if (senseless.allows()) {
            LOG.warn("Skipped a {} from {}: it does not have the layout of its command", frame, label);
        }
    }

    /** Counts a read whose tag CRC is wrong, and tells whether it is the first. */
    public boolean badTagCrc() {
        counters.badTagCrcs.increment();
        return counters.badTagCrcs() == 1;
    }

    void heard(long now) {
        lastHeard = now;
        if (status.state() == LinkStatus.State.UP) {
            return;
        }
        if (status.state() == LinkStatus.State.DOWN) {
            counters.reconnects.increment();
        }
        outages.onOnline(now);
        failedProbes = 0;
        retryAt = now;
        change(new LinkStatus(LinkStatus.State.UP, Instant.now(), status.lastError()));
    }

    /** It failed a probe. On a bus it is tried ever less often, to leave the line to the others. */
    void down(String reason) {
        linkLost(reason);
        if (session.stations.size() > 1) {
            retryAt = System.nanoTime() + Backoff.after(++failedProbes + 4).toNanos();
        }
    }

    void linkLost(String reason) {
        newEpoch();
        if (status.state() == LinkStatus.State.DOWN) {
            status = new LinkStatus(LinkStatus.State.DOWN, status.since(), reason);
            outages.onStillOffline(reason);
        } else {
            outages.onOffline(reason, System.nanoTime());
            change(new LinkStatus(LinkStatus.State.DOWN, Instant.now(), reason));
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the session's lock.
    void newEpoch() {
        epoch++;
    }

    boolean mayRetry() {
        return System.nanoTime() - retryAt >= 0;
    }

    private void change(LinkStatus next) {
        status = next;
        subscribers.forEach(subscriber -> subscriber.changed(next));
    }

    void onUnsolicited(Frame frame, boolean mayBeStale, long now) {
        for (Consumer<Frame> listener : unsolicitedListeners) {
            listener.accept(frame);
        }
        if (session.wire.mayBePushed(frame)) {
            queueReads(frame);
            return;
        }
        counters.badFrames.increment();
        if (mayBeStale) {
            LOG.debug("Discarded a reply from {} that is older than the connection: {}", label, frame);
        } else {
            unsolicited.onUnsolicited(frame, now);
        }
    }

    void queueReads(Frame frame) {
        batch.add(frame);
    }

    void flush() {
        if (!batch.isEmpty()) {
            try {
                readHandler.accept(batch);
            } finally {
                batch.clear();
            }
        }
    }

    boolean wantsReads() {
        for (Subscriber subscriber : subscribers) {
            if (!subscriber.resting()) {
                return true;
            }
        }
        return false;
    }

    boolean hasSubscribers() {
        return !subscribers.isEmpty();
    }

    boolean full() {
        for (Subscriber subscriber : subscribers) {
            if (subscriber.full()) {
                return true;
            }
        }
        return false;
    }

    /** As messages name it: {@code reader dock-1 (tcp:10.0.0.7:3000)}. */
    @Override
    public String toString() {
        return label;
    }
}

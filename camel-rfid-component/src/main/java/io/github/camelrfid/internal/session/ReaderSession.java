package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state of one reader on a link, which all endpoints of that reader share. A link has several reader sessions if it is an
 * RS-485 bus. The link session's monitor guards this class, and its public methods take that monitor where they need it.
 */
public final class ReaderSession {
    /** A consumer of the reader. Its methods run under the link session's monitor, and must not block. */
    public interface Subscriber {
        /** Returns whether the consumer's buffer is full, so that reading from the link should pause. */
        boolean isFull();

        /** Returns whether the consumer is suspended. The link is paused while all its consumers are suspended. */
        boolean isSuspended();

        void onStatusChanged(LinkStatus status);
    }

    /**
     * A queue that holds pushed reads while a consumer's buffer is full, so that the link need not be paused. Some
     * readers need this, because a paused link cannot answer their keepalives. The methods run under the link session's
     * monitor, and must not block.
     */
    public interface Backlog {
        /** Passes queued reads to the consumers until the queue is empty or a consumer's buffer is full. */
        void release();

        /** Returns whether this queue is full, so that reading from the link must pause. */
        boolean isFull();
    }

    private static final Logger LOG = LoggerFactory.getLogger(ReaderSession.class);

    /**
     * Is added to the number of failed attempts when the retry delay of an offline reader on an RS-485 bus is computed.
     * The first delay is then already 400 to 800 ms, which keeps the bus free for the other readers.
     */
    private static final int BUS_BACKOFF_OFFSET = 4;

    final LinkSession linkSession;
    final ConnectionStateMachine.ReaderState state;
    final ReplyMatcher replyMatcher;
    final SecondClientDetector secondClient;
    final OutageLogger outages;
    final List<Subscriber> subscribers = new ArrayList<>();
    volatile Consumer<CommandChannel> connectHook = channel -> {};
    volatile long lastReplyNanos;

    @Nullable
    Backlog backlog;

    long frameTimeoutNanos;
    int users;

    /**
     * The latest request that {@link CommandChannel#sendIfSupported} has sent. If its reply arrives after the timeout,
     * the reply is stored in this object, where that method can still find it.
     */
    @Nullable
    PendingRequest optionalRequest;

    private final int address;
    private final String description;
    private final LinkCounters counters = new LinkCounters();
    private final List<Consumer<Frame>> unsolicitedListeners = new ArrayList<>();
    private final List<Frame> framesToDecode = new ArrayList<>();
    private final Map<Class<?>, Object> attachments = new HashMap<>();
    private final LogThrottle malformedWarnings = new LogThrottle();
    private Consumer<List<Frame>> readHandler = frames -> {};
    private volatile LinkStatus status = new LinkStatus(LinkStatus.State.CONNECTING, Instant.now(), null);
    private volatile long lastFrameNanos;
    private int failedProbes;
    private Deadline retryAt;

    ReaderSession(LinkSession linkSession, int address, String name, ReplyMatcher replyMatcher) {
        this.linkSession = linkSession;
        this.address = address;
        this.replyMatcher = replyMatcher;
        this.state = linkSession.states.addReader();
        this.description = "reader " + TextUtils.printable(name) + " (" + linkSession.spec.key() + ")";
        this.secondClient = new SecondClientDetector(description);
        this.outages = new OutageLogger(description);
        this.lastFrameNanos = linkSession.clock.nanoTime();
        this.lastReplyNanos = lastFrameNanos;
        this.retryAt = linkSession.clock.deadlineAfter(Duration.ZERO);
    }

    /**
     * Runs an action that sends commands to the reader, while holding the link lock.
     *
     * @throws ReaderUnavailableException if the link does not open or the lock is not acquired in time
     */
    public <T> T withLink(ReaderCallOptions options, Function<CommandChannel, T> action) {
        CommandChannel channel = new CommandChannel(this, options);
        channel.acquireLink();
        try {
            return action.apply(channel);
        } finally {
            linkSession.lock.release();
        }
    }

    /**
     * Sends a message that has no reply, such as the acknowledgement of a keep-alive. This method returns at once and does not
     * need the link lock, so a driver may call it while it decodes a frame. The message is dropped if the link is not open.
     */
    public void sendWithoutReply(Request message) {
        synchronized (linkSession) {
            LinkConnection connection = linkSession.openConnection();
            if (connection != null) {
                PendingRequest encoded = new PendingRequest(this, message, Duration.ZERO);
                linkSession
                        .threads
                        .workers()
                        .execute(() -> linkSession.dispatcher.sendWithoutReply(encoded, connection));
            }
        }
    }

    /** Starts to open the link without waiting for it, and keeps it connected. */
    public void connect() {
        linkSession.connect();
    }

    /**
     * Sets the commands that initialize the reader. They run before any other command whenever the reader may have
     * restarted or been replaced (see {@link #generation}).
     */
    public void setConnectHook(Consumer<CommandChannel> hook) {
        connectHook = hook;
    }

    /**
     * Sets the handler for frames that may hold tag reads: frames that the reader pushes, and replies that arrive after
     * their timeout. The handler runs under the link session's monitor, and must not keep the list that it is given.
     */
    public void setReadHandler(Consumer<List<Frame>> handler) {
        runBetweenFrames(() -> readHandler = handler);
    }

    /**
     * Sets a queue that holds pushed reads while a consumer's buffer is full. The link is then paused only when this
     * queue is full too.
     */
    public void setBacklog(Backlog reads) {
        runBetweenFrames(() -> backlog = reads);
    }

    /** Returns whether the buffer of any consumer is full. The caller holds the link session's monitor. */
    public boolean hasFullSubscriber() {
        for (Subscriber subscriber : subscribers) {
            if (subscriber.isFull()) {
                return true;
            }
        }
        return false;
    }

    /**
     * Runs the action under the link session's monitor, so that no received frame is handled meanwhile. It must not
     * block.
     */
    public void runBetweenFrames(Runnable action) {
        synchronized (linkSession) {
            action.run();
        }
    }

    public void subscribe(Subscriber subscriber) {
        runBetweenFrames(() -> {
            subscribers.add(subscriber);
            subscriber.onStatusChanged(status);
        });
    }

    public void unsubscribe(Subscriber subscriber) {
        runBetweenFrames(() -> subscribers.remove(subscriber));
    }

    /** Adds a listener for each frame that matches no request. The listener must not block. */
    public void addUnsolicitedListener(Consumer<Frame> listener) {
        runBetweenFrames(() -> unsolicitedListeners.add(listener));
    }

    public void removeUnsolicitedListener(Consumer<Frame> listener) {
        runBetweenFrames(() -> unsolicitedListeners.remove(listener));
    }

    /**
     * Sets how long the link waits for the next byte of an incomplete frame before it drops that frame. If several
     * endpoints call this method, the longest timeout applies.
     */
    public void allowFrameGap(Duration timeout) {
        runBetweenFrames(() -> frameTimeoutNanos = Math.max(frameTimeoutNanos, timeout.toNanos()));
    }

    /** Pauses or resumes the link after a subscriber's state has changed. */
    public void updateBackPressure() {
        runBetweenFrames(linkSession::updateBackPressure);
    }

    /**
     * Receives the reads that are still waiting in the link's input buffer, so that they are not lost when a route
     * stops. This works even if the link is paused, and blocks for about two seconds at most.
     */
    public void drain() {
        linkSession.drain();
    }

    /** Returns the single instance of a class that all endpoints of this reader share, and creates it at the first call. */
    public <T> T attachment(Class<T> type, Supplier<T> factory) {
        synchronized (linkSession) {
            return type.cast(attachments.computeIfAbsent(type, absent -> factory.get()));
        }
    }

    public MonotonicClock clock() {
        return linkSession.clock;
    }

    public LinkStatus status() {
        return status;
    }

    public LinkCounters counters() {
        return counters;
    }

    /**
     * Returns a number that increases whenever the reader may have restarted or been replaced. Whatever was learned from the
     * reader or set on it in an earlier generation may no longer hold.
     */
    public long generation() {
        return state.generation();
    }

    /**
     * Returns whether the commands of {@link #setConnectHook} have run since the reader last connected or restarted.
     */
    public boolean isInitialized() {
        return state.isInitialized();
    }

    /** Returns the time on {@link #clock} at which the last valid frame arrived. */
    public long lastFrameNanos() {
        return lastFrameNanos;
    }

    /**
     * Returns the time on {@link #clock} at which the reader last sent a reply. Replies to another client of the reader
     * count too.
     */
    public long lastReplyNanos() {
        return lastReplyNanos;
    }

    /** Returns the name of the physical link, such as {@code tcp:10.0.0.7:3000}. */
    public String linkKey() {
        return linkSession.spec.key();
    }

    /** Returns the link's transport as it is written in a URI. */
    public String transport() {
        return linkSession.spec.transport();
    }

    /** Returns the device address to which requests are sent. */
    public int address() {
        return address;
    }

    public int maxFrameBytes() {
        return linkSession.spec.maxFrameBytes();
    }

    /** Returns whether at least one consumer receives this reader's pushed reads and is not suspended. */
    public boolean hasActiveConsumer() {
        synchronized (linkSession) {
            return subscribers.stream().anyMatch(subscriber -> !subscriber.isSuspended());
        }
    }

    /** Returns whether several endpoints use the reader. */
    public boolean isShared() {
        synchronized (linkSession) {
            return users > 1;
        }
    }

    public boolean isOpen() {
        synchronized (linkSession) {
            return linkSession.openConnection() != null;
        }
    }

    /** Returns whether a command could be sent at once: the link is open, not paused and not locked. */
    public boolean isIdle() {
        synchronized (linkSession) {
            LinkConnection connection = linkSession.openConnection();
            return connection != null && !connection.paused && linkSession.lock.isFree() && isRetryDue();
        }
    }

    /** Returns whether the link is open and not locked. Unlike {@link #isIdle}, this is also true for a paused link. */
    public boolean isUnlocked() {
        return isOpen() && linkSession.lock.isFree();
    }

    /**
     * Returns the time since the last frame from this reader, or since the link was last opened, paused or resumed,
     * whichever is shorter. Returns zero while the link is closed.
     */
    public Duration idleTime() {
        synchronized (linkSession) {
            LinkConnection connection = linkSession.openConnection();
            long now = clock().nanoTime();
            return Duration.ofNanos(
                    connection == null ? 0 : Math.min(now - lastFrameNanos, now - connection.readingSince));
        }
    }

    /**
     * Returns whether the reader should be sent a test request now, to check that it still answers. This is the case if
     * a command got no reply. It is also the case if a second connection has arrived from the reader's IP address,
     * which suggests that the first connection is dead.
     */
    public boolean needsProbe() {
        synchronized (linkSession) {
            return replyMatcher.hasUnanswered() || linkSession.dispatcher.isSecondConnectionWaiting();
        }
    }

    /** Counts and logs a frame that passed its checksum but does not have the layout of its command. */
    public void onMalformedFrame(Frame frame) {
        counters.badFrames.increment();
        if (malformedWarnings.tryAcquire()) {
            LOG.warn("Skipped a {} from {}: it does not have the layout of its command", frame, description);
        }
    }

    /** Counts a read whose tag CRC is wrong, and returns whether it is the first such read. */
    public boolean countBadTagCrc() {
        counters.badTagCrcs.increment();
        return counters.badTagCrcs() == 1;
    }

    void onFrameReceived(long now) {
        lastFrameNanos = now;
        if (status.state() != LinkStatus.State.UP) {
            outages.onOnline(now);
            failedProbes = 0;
            retryAt = new Deadline(clock(), now);
            counters.reconnects.add(status.state() == LinkStatus.State.DOWN ? 1 : 0);
            changeStatus(LinkStatus.State.UP, status.lastError());
        }
    }

    /**
     * Marks the reader offline after it did not answer a test request. If it shares an RS-485 bus with other readers,
     * the delay before the next test request grows each time, so that they can use the bus.
     */
    void onProbeTimedOut(String reason) {
        onOffline(reason);
        if (linkSession.readers.size() > 1) {
            retryAt = clock().deadlineAfter(Backoff.delayAfter(++failedProbes + BUS_BACKOFF_OFFSET));
        }
    }

    void onOffline(String reason) {
        if (status.state() == LinkStatus.State.DOWN) {
            status = new LinkStatus(LinkStatus.State.DOWN, status.since(), reason);
            outages.onStillOffline(reason);
        } else {
            outages.onOffline(reason, clock().nanoTime());
            changeStatus(LinkStatus.State.DOWN, reason);
        }
    }

    boolean isRetryDue() {
        return retryAt.isExpired();
    }

    private void changeStatus(LinkStatus.State next, @Nullable String lastError) {
        status = new LinkStatus(next, Instant.now(), lastError);
        subscribers.forEach(subscriber -> subscriber.onStatusChanged(status));
    }

    void onUnsolicitedFrame(Frame frame, boolean mayBeStale, long now) {
        for (Consumer<Frame> listener : unsolicitedListeners) {
            listener.accept(frame);
        }
        if (linkSession.codec.mayBePushed(frame)) {
            queueForDecoding(frame);
            return;
        }
        lastReplyNanos = now;
        counters.badFrames.increment();
        if (mayBeStale) {
            LOG.debug("Discarded a reply from {} that is older than the connection: {}", description, frame);
        } else {
            secondClient.onUnsolicited(frame, now);
        }
    }

    void queueForDecoding(Frame frame) {
        framesToDecode.add(frame);
    }

    void decodeQueuedFrames() {
        if (!framesToDecode.isEmpty()) {
            try {
                readHandler.accept(framesToDecode);
            } finally {
                framesToDecode.clear();
            }
        }
    }

    /** Returns the reader as messages name it, such as {@code reader dock-1 (tcp:10.0.0.7:3000)}. */
    @Override
    public String toString() {
        return description;
    }
}

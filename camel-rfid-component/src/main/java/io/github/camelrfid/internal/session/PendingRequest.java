package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.heap.HeapLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one request from its sending to the end of its reply. The link session's monitor guards it. */
final class PendingRequest {
    enum Outcome {
        NOT_SENT,
        WAITING,
        ANSWERED,
        TIMED_OUT,
        LINK_LOST
    }

    /**
     * The maximum number of frames in one reply. Further frames are treated as a late reply and are not collected, so
     * that a reply that never ends cannot fill the heap.
     */
    static final int MAX_FRAMES = HeapLimit.INVENTORY_READS.value();

    final ReaderSession reader;
    final Request request;
    final byte[] encoded;
    final long timeoutNanos;
    final List<Frame> frames = new ArrayList<>();
    Outcome outcome = Outcome.NOT_SENT;
    long sentAt;
    long deadline;
    boolean echoed;
    boolean hadNoise;

    /**
     * A reply that arrived after the timeout. Only {@link CommandChannel#sendIfSupported} uses such a reply, so this
     * field is not set for other requests.
     */
    @Nullable
    Frame lateReply;

    PendingRequest(ReaderSession reader, Request request, Duration timeout) {
        this.reader = reader;
        this.request = request.withMessageId(reader.linkSession.nextMessageId());
        this.encoded = reader.linkSession.codec.encode(reader.address(), this.request);
        this.timeoutNanos = timeout.toNanos();
    }
}

package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.SendQueue;
import io.github.camelrfid.simulator.internal.llrp.LlrpFraming;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replies to a host's requests with the replies from a recording. A request may match any recorded request that has not
 * been played yet, not only the next one. The replay therefore continues if the host sends a heartbeat at a different
 * time than in the recording, or omits it.
 */
public final class RecordingPlayer {

    private static final int MAX_UNANSWERED = 1000;

    /**
     * The delay before sending the bytes that were recorded before the first request. It gives a host that has just
     * connected time to start listening.
     */
    private static final Duration BEFORE_FIRST_PUSH = Duration.ofMillis(50);

    private record Exchange(RecordedLine request, List<RecordedLine> replies) {}

    private final List<RecordedLine> initialPushes = new ArrayList<>();
    private final Deque<Exchange> unplayed = new ArrayDeque<>();
    private final List<String> unanswered = new ArrayList<>();
    private final @Nullable LlrpRecordingAdapter llrp;
    private volatile boolean realTime;

    public RecordingPlayer(Recording recording) {
        llrp = recording.protocol().equals("llrp") ? new LlrpRecordingAdapter() : null;
        for (RecordedLine line : llrp == null ? recording.lines() : llrp.prepare(recording.lines())) {
            if (line.fromHost()) {
                unplayed.add(new Exchange(line, new ArrayList<>()));
            } else {
                (unplayed.isEmpty() ? initialPushes : unplayed.getLast().replies()).add(line);
            }
        }
    }

    public HostToDeviceLink openLink(LinkListener host) {
        Playback playback = new Playback(new SendQueue(host));
        synchronized (this) {
            if (llrp != null) {
                llrp.nextGreeting().ifPresent(playback.sendQueue::add);
            }
            if (!initialPushes.isEmpty()) {
                playback.sendQueue.addPause(BEFORE_FIRST_PUSH);
                playback.queue(initialPushes, Duration.ZERO);
                initialPushes.clear();
            }
        }
        playback.sendQueue.flush();
        return playback;
    }

    private final class Playback implements HostToDeviceLink {
        private final SendQueue sendQueue;
        private byte[] pending = new byte[0];
        private volatile boolean closed;

        Playback(SendQueue sendQueue) {
            this.sendQueue = sendQueue;
        }

        @Override
        public void write(byte[] bytes) {
            synchronized (RecordingPlayer.this) {
                pending = closed ? pending : replyToRequests(Bytes.join(pending, bytes));
            }
            sendQueue.flush();
        }

        /** Queues the replies to all complete requests, and returns the bytes of any incomplete request at the end. */
        private byte[] replyToRequests(byte[] sent) {
            ByteArrayOutputStream unmatched = new ByteArrayOutputStream();
            int at = 0;
            while (at < sent.length) {
                if (llrp != null && LlrpRecordingAdapter.startsAcknowledgement(sent, at)) {
                    if (sent.length - at < LlrpFraming.HEADER) {
                        break;
                    }
                    at += LlrpFraming.HEADER;
                    continue;
                }
                int from = at;
                Exchange next = unplayed.stream()
                        .filter(each -> each.request().matches(sent, from))
                        .findFirst()
                        .orElse(null);
                if (next == null) {
                    unmatched.write(sent[at++]);
                } else if (next.request().bytes().length > sent.length - at) {
                    break;
                } else {
                    unplayed.remove(next);
                    if (llrp != null) {
                        llrp.onRequest(next.request(), sent, at);
                    }
                    queue(next.replies(), next.request().time());
                    at += next.request().bytes().length;
                }
            }
            if (unmatched.size() > 0 && unanswered.size() < MAX_UNANSWERED) {
                unanswered.add(Bytes.hex(unmatched.toByteArray()));
            }
            return Arrays.copyOfRange(sent, at, sent.length);
        }

        private void queue(List<RecordedLine> replies, Duration start) {
            Duration previousTime = start;
            for (RecordedLine reply : replies) {
                if (realTime && reply.time().compareTo(previousTime) > 0) {
                    sendQueue.addPause(reply.time().minus(previousTime));
                }
                sendQueue.add(llrp == null ? reply.bytes() : llrp.adapt(reply));
                previousTime = reply.time();
            }
        }

        @Override
        public void close() {
            closed = true;
            sendQueue.close();
        }
    }

    public void setRealTime(boolean on) {
        realTime = on;
    }

    public synchronized List<Integer> unplayedLines() {
        Stream<RecordedLine> waiting =
                unplayed.stream().flatMap(each -> Stream.concat(Stream.of(each.request()), each.replies().stream()));
        return Stream.concat(initialPushes.stream(), waiting)
                .map(line -> line.number())
                .filter(number -> number != RecordedLine.ADDED)
                .toList();
    }

    public synchronized List<String> unanswered() {
        return List.copyOf(unanswered);
    }
}

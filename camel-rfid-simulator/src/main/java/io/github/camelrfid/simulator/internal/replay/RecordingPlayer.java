package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.SendQueue;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Answers requests from a recording. It keeps no single place in the file, so a heartbeat that falls elsewhere than it
 * did, or not at all, costs no reply.
 */
public final class RecordingPlayer {

    private static final int MAX_UNANSWERED = 1000;

    /** Gives a host that has only just opened the link a moment to start listening. */
    private static final Duration BEFORE_FIRST_PUSH = Duration.ofMillis(50);

    private record Exchange(RecordedLine request, List<RecordedLine> replies) {}

    private final List<RecordedLine> initialPushes = new ArrayList<>();
    private final Deque<Exchange> unplayed = new ArrayDeque<>();
    private final List<String> unanswered = new ArrayList<>();
    private volatile boolean realTime;

    public RecordingPlayer(Recording recording) {
        for (RecordedLine line : recording.lines()) {
            if (line.fromHost) {
                unplayed.add(new Exchange(line, new ArrayList<>()));
            } else {
                (unplayed.isEmpty() ? initialPushes : unplayed.getLast().replies()).add(line);
            }
        }
    }

    public Attachment attach(Host host) {
        Playback playback = new Playback(new SendQueue(host));
        synchronized (this) {
            if (!initialPushes.isEmpty()) {
                playback.sendQueue.addPause(BEFORE_FIRST_PUSH);
                playback.queue(initialPushes, Duration.ZERO);
                initialPushes.clear();
            }
        }
        playback.sendQueue.flush();
        return playback;
    }

    private final class Playback implements Attachment {
        private final SendQueue sendQueue;
        private byte[] pending = new byte[0];
        private volatile boolean closed;

        Playback(SendQueue sendQueue) {
            this.sendQueue = sendQueue;
        }

        @Override
        public void write(byte[] bytes) {
            synchronized (RecordingPlayer.this) {
                pending = closed ? pending : answer(Bytes.join(pending, bytes));
            }
            sendQueue.flush();
        }

        /** Returns the start of a request whose rest is still to come. */
        private byte[] answer(byte[] sent) {
            ByteArrayOutputStream strange = new ByteArrayOutputStream();
            int at = 0;
            while (at < sent.length) {
                int from = at;
                Exchange next = unplayed.stream()
                        .filter(each -> each.request().matches(sent, from))
                        .findFirst()
                        .orElse(null);
                if (next == null) {
                    strange.write(sent[at++]);
                } else if (next.request().bytes.length > sent.length - at) {
                    break;
                } else {
                    unplayed.remove(next);
                    queue(next.replies(), next.request().time);
                    at += next.request().bytes.length;
                }
            }
            if (strange.size() > 0 && unanswered.size() < MAX_UNANSWERED) {
                unanswered.add(Bytes.hex(strange.toByteArray()));
            }
            return Arrays.copyOfRange(sent, at, sent.length);
        }

        private void queue(List<RecordedLine> replies, Duration start) {
            Duration before = start;
            for (RecordedLine reply : replies) {
                if (realTime && reply.time.compareTo(before) > 0) {
                    sendQueue.addPause(reply.time.minus(before));
                }
                sendQueue.add(reply.bytes);
                before = reply.time;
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
                .map(line -> line.number)
                .toList();
    }

    public synchronized List<String> unanswered() {
        return List.copyOf(unanswered);
    }
}

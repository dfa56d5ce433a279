package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Outbox;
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
public final class Player {

    private static final int MAX_UNANSWERED = 1000;

    /** Gives a host that has only just opened the link a moment to start listening. */
    private static final Duration BEFORE_FIRST_PUSH = Duration.ofMillis(50);

    private record Exchange(Line request, List<Line> replies) {}

    private final List<Line> opening = new ArrayList<>();
    private final Deque<Exchange> unplayed = new ArrayDeque<>();
    private final List<String> unanswered = new ArrayList<>();
    private volatile boolean realTime;

    public Player(Recording recording) {
        for (Line line : recording.lines()) {
            if (line.fromHost) {
                unplayed.add(new Exchange(line, new ArrayList<>()));
            } else {
                (unplayed.isEmpty() ? opening : unplayed.getLast().replies()).add(line);
            }
        }
    }

    public Attachment attach(Host host) {
        Playback playback = new Playback(new Outbox(host));
        synchronized (this) {
            if (!opening.isEmpty()) {
                playback.outbox.addPause(BEFORE_FIRST_PUSH);
                playback.queue(opening, Duration.ZERO);
                opening.clear();
            }
        }
        playback.outbox.flush();
        return playback;
    }

    private final class Playback implements Attachment {
        private final Outbox outbox;
        private byte[] pending = new byte[0];
        private volatile boolean closed;

        Playback(Outbox outbox) {
            this.outbox = outbox;
        }

        @Override
        public void write(byte[] bytes) {
            synchronized (Player.this) {
                pending = closed ? pending : answer(Bytes.join(pending, bytes));
            }
            outbox.flush();
        }

        /** Returns the start of a request whose rest is still to come. */
        private byte[] answer(byte[] sent) {
            ByteArrayOutputStream strange = new ByteArrayOutputStream();
            int at = 0;
            while (at < sent.length) {
                int from = at;
                Exchange next = unplayed.stream()
                        .filter(each -> each.request().fits(sent, from))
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

        private void queue(List<Line> replies, Duration start) {
            Duration before = start;
            for (Line reply : replies) {
                if (realTime && reply.time.compareTo(before) > 0) {
                    outbox.addPause(reply.time.minus(before));
                }
                outbox.add(reply.bytes);
                before = reply.time;
            }
        }

        @Override
        public void close() {
            closed = true;
            outbox.close();
        }
    }

    public void realTime(boolean on) {
        realTime = on;
    }

    public synchronized List<Integer> unplayedLines() {
        Stream<Line> waiting =
                unplayed.stream().flatMap(each -> Stream.concat(Stream.of(each.request()), each.replies().stream()));
        return Stream.concat(opening.stream(), waiting).map(line -> line.number).toList();
    }

    public synchronized List<String> unanswered() {
        return List.copyOf(unanswered);
    }
}

package io.github.camelrfid.simulator.internal;

import io.github.camelrfid.simulator.Host;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One host's link to a reader: cuts its bytes into requests, and queues frames for it, damaged if a fault says so. */
final class HostLink {

    private static final Duration PAUSE_BETWEEN_PIECES = Duration.ofMillis(2);

    /** Every family has its length field before this, and damage there could yield a frame that checks. */
    private static final int FIRST_DAMAGED_BYTE = 6;

    private final SendQueue sendQueue;
    private final LinkEncoding encoding;
    private byte[] pending = new byte[0];
    private boolean dead;

    HostLink(Host host, LinkEncoding encoding) {
        this.sendQueue = new SendQueue(host);
        this.encoding = encoding;
    }

    SendQueue sendQueue() {
        return sendQueue;
    }

    boolean isUsb() {
        return encoding instanceof HidReportEncoding;
    }

    boolean isDead() {
        return dead;
    }

    void markDead() {
        dead = true;
    }

    List<RequestContext> decodeRequests(byte[] written, RequestFraming framing, RequestLog requestLog) {
        byte[] chunk = encoding.decode(written);
        if (pending.length > 0 && chunk.length > 0 && framing.frameLength(chunk, 0) == chunk.length) {
            // A real reader gives a partial frame up after a pause; a whole frame in one write stands for that.
            requestLog.countMalformedBytes(pending.length);
            pending = new byte[0];
        }
        byte[] bytes = Bytes.join(pending, chunk);
        List<RequestContext> calls = new ArrayList<>();
        int at = 0;
        while (at < bytes.length) {
            int length = framing.frameLength(bytes, at);
            if (length == RequestFraming.INCOMPLETE) {
                break;
            } else if (length == RequestFraming.NO_FRAME) {
                requestLog.countMalformedBytes(1);
                at++;
            } else {
                calls.add(framing.parse(Bytes.slice(bytes, at, length)));
                at += length;
            }
        }
        pending = Bytes.slice(bytes, at, bytes.length - at);
        return calls;
    }

    void send(List<byte[]> frames) {
        if (!dead) {
            encoding.encode(frames).forEach(sendQueue::add);
        }
    }

    /** Sends frames as a fault of the line leaves them. Faults of the reader itself pass them unharmed. */
    void send(List<byte[]> frames, FaultInjector.@Nullable TriggeredFault strike) {
        if (strike == null || frames.isEmpty()) {
            send(frames);
            return;
        }
        SplittableRandom random = strike.random();
        List<byte[]> damaged = new ArrayList<>(frames);
        switch (strike.rule().kind()) {
            case DROP, LATE, DISCONNECT, RESTART, SILENCE, DEAD_LINK, IGNORE -> damaged.clear();
            case DELAY -> sendQueue.addPause(strike.rule().duration());
            case DOUBLED -> damaged.addAll(frames);
            case CORRUPT -> {
                int index = random.nextInt(frames.size());
                damaged.set(index, corrupt(frames.get(index), random));
            }
            case TRUNCATE -> damaged.set(frames.size() - 1, truncate(frames.get(frames.size() - 1), random));
            case CUT -> {
                int index = random.nextInt(frames.size());
                damaged.add(index, truncate(frames.get(index), random));
            }
            case NOISE -> {
                byte[] noise = new byte[random.nextInt(1, 17)];
                random.nextBytes(noise);
                damaged.add(0, noise);
            }
            case SPLIT ->
                damaged = encoding.canSplitFrames() ? sendAllButLastPiece(Bytes.join(frames), random) : frames;
            case REFUSE, FORGET_WRITE, TAG_LEAVES -> {}
        }
        send(damaged);
    }

    private List<byte[]> sendAllButLastPiece(byte[] bytes, SplittableRandom random) {
        int from = 0;
        for (int cut :
                random.ints(3, 1, Math.max(2, bytes.length)).distinct().sorted().toArray()) {
            send(List.of(Arrays.copyOfRange(bytes, from, cut)));
            sendQueue.addPause(PAUSE_BETWEEN_PIECES);
            from = cut;
        }
        return List.of(Arrays.copyOfRange(bytes, from, bytes.length));
    }

    private static byte[] truncate(byte[] frame, SplittableRandom random) {
        return Arrays.copyOf(frame, random.nextInt(1, Math.max(2, frame.length)));
    }

    private static byte[] corrupt(byte[] frame, SplittableRandom random) {
        byte[] copy = frame.clone();
        // Not bit 0: the soh checksum sends both 04 and 05 as 05.
        copy[random.nextInt(Math.min(FIRST_DAMAGED_BYTE, copy.length - 1), copy.length)] ^=
                (byte) (1 << random.nextInt(1, 8));
        return copy;
    }
}

package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A reader's end of the link to one host. It splits incoming bytes into requests, and queues outgoing frames after
 * applying any fault to them.
 */
final class HostLink {

    private static final Duration PAUSE_BETWEEN_PIECES = Duration.ofMillis(2);

    /**
     * An injected corruption spares the bytes before this offset, which hold the frame's length in every protocol. With
     * a damaged length, the host could by chance find a different frame with a valid checksum.
     */
    private static final int FIRST_DAMAGED_BYTE = 6;

    private final SendQueue sendQueue;
    private final LinkEncoding encoding;
    private final boolean hasChecksum;
    private final boolean dialed;
    private byte[] pending = new byte[0];
    private boolean dead;
    private boolean broken;

    HostLink(LinkListener host, LinkEncoding encoding, boolean hasChecksum) {
        this.sendQueue = new SendQueue(host);
        this.encoding = encoding;
        this.hasChecksum = hasChecksum;
        this.dialed = host.wasDialed();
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

    boolean wasDialed() {
        return dialed;
    }

    /**
     * Returns whether the link must be closed because the start of the next frame can no longer be found. This happens
     * only in a protocol without a checksum, such as LLRP.
     */
    boolean isBroken() {
        return broken;
    }

    void markDead() {
        dead = true;
    }

    List<RequestContext> decodeRequests(byte[] written, RequestFraming framing, RequestLog requestLog) {
        byte[] chunk = encoding.decode(written);
        if (hasChecksum && pending.length > 0 && chunk.length > 0 && framing.frameLength(chunk, 0) == chunk.length) {
            // The host has written one complete frame, so discard the incomplete frame that is still buffered. A real
            // reader would have discarded it after a timeout, but the simulator has no such timer.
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
                int skipped = hasChecksum ? 1 : bytes.length - at;
                requestLog.countMalformedBytes(skipped);
                at += skipped;
                broken = !hasChecksum;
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

    /**
     * Queues frames for the host. If the triggered fault affects transmission, such as a delay or a corrupted bit, it
     * is applied first. Other faults leave the frames unchanged.
     */
    void send(List<byte[]> frames, FaultInjector.@Nullable TriggeredFault triggered) {
        if (triggered == null || frames.isEmpty()) {
            send(frames);
            return;
        }
        SplittableRandom random = triggered.random();
        List<byte[]> outgoing = new ArrayList<>(frames);
        FaultRule.Kind kind = triggered.rule().kind();
        switch (kind == FaultRule.Kind.CUT && !hasChecksum ? FaultRule.Kind.TRUNCATE : kind) {
            case DROP, LATE, DISCONNECT, RESTART, SILENCE, DEAD_LINK, IGNORE -> outgoing.clear();
            case DELAY -> sendQueue.addPause(triggered.rule().duration());
            case DOUBLED -> outgoing.addAll(frames);
            case CORRUPT -> {
                int index = random.nextInt(frames.size());
                byte[] frame = frames.get(index);
                outgoing.set(index, hasChecksum ? corrupt(frame, random) : withInvalidHeader(frame));
            }
            case TRUNCATE -> outgoing.set(frames.size() - 1, truncate(frames.get(frames.size() - 1), random));
            case CUT -> {
                int index = random.nextInt(frames.size());
                outgoing.add(index, truncate(frames.get(index), random));
            }
            case NOISE -> {
                byte[] noise = new byte[random.nextInt(1, 17)];
                random.nextBytes(noise);
                outgoing.add(0, hasChecksum ? noise : withInvalidHeader(noise));
            }
            case SPLIT ->
                outgoing = encoding.canSplitFrames() ? sendAllButLastPiece(Bytes.join(frames), random) : frames;
            case REFUSE, FORGET_WRITE, TAG_LEAVES -> {}
        }
        send(outgoing);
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

    /**
     * Corrupts an LLRP message by setting its first bit, which is reserved and must be zero. LLRP has no checksum, so a
     * host could not detect damage outside the header.
     */
    private static byte[] withInvalidHeader(byte[] frame) {
        byte[] copy = frame.clone();
        copy[0] |= (byte) 0x80;
        return copy;
    }

    private static byte[] corrupt(byte[] frame, SplittableRandom random) {
        byte[] copy = frame.clone();
        // Never flip the lowest bit of a byte, because the host might not detect it. In the soh protocol, the checksums
        // 04 and 05 are both sent as 05, so two frames that differ only in that bit can both be valid.
        copy[random.nextInt(Math.min(FIRST_DAMAGED_BYTE, copy.length - 1), copy.length)] ^=
                (byte) (1 << random.nextInt(1, 8));
        return copy;
    }
}

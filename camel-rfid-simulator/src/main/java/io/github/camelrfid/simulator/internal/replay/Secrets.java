package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.mm.MmFraming;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFraming;
import io.github.camelrfid.simulator.internal.soh.SohFraming;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Makes up for the bytes that a recording leaves out, on which the checksums of their frames depend. */
enum Secrets {
    SOH,
    MM,
    RRHF;

    void makeUpFor(List<Line> lines) {
        lines.stream().filter(line -> line.fromHost && !line.secret.isEmpty()).forEach(this::acceptAnyChecksum);
        mendReplies(lines.stream().filter(line -> !line.fromHost).toList());
    }

    private void acceptAnyChecksum(Line request) {
        int checksumAndEnd = switch (this) {
            case SOH -> SohFraming.replyLength(request.bytes, 0) == 0 ? 0 : 2;
            case MM -> 1;
            case RRHF -> 2;
        };
        request.secret.set(Math.max(0, request.bytes.length - checksumAndEnd), request.bytes.length);
    }

    /** Lines may cut frames anywhere. A frame without a secret stays as it was recorded, damaged or not. */
    private void mendReplies(List<Line> replies) {
        byte[] stream = Bytes.join(replies.stream().map(line -> line.bytes).toList());
        BitSet secret = new BitSet();
        int offset = 0;
        for (Line line : replies) {
            int start = offset;
            line.secret.stream().forEach(at -> secret.set(start + at));
            offset += line.bytes.length;
        }
        for (int at = 0; at < secret.length(); ) {
            at += mendFrame(stream, at, secret.nextSetBit(at));
        }
        ByteBuffer mended = ByteBuffer.wrap(stream);
        replies.forEach(line -> mended.get(line.bytes));
    }

    /** Returns how far on the next frame can start. */
    private int mendFrame(byte[] stream, int at, int nextSecret) {
        int length = replyLength(stream, at);
        if (length == 0 || at + length > stream.length) {
            return 1;
        }
        byte[] frame = Bytes.slice(stream, at, length);
        if (nextSecret >= at + length) {
            return Arrays.equals(frame, sealed(frame)) ? length : 1;
        }
        Bytes.put(stream, at, sealed(frame));
        return length;
    }

    private int replyLength(byte[] stream, int at) {
        return switch (this) {
            case SOH -> SohFraming.replyLength(stream, at);
            case MM -> MmFraming.replyLength(stream, at);
            case RRHF -> RrhfFraming.replyLength(stream, at);
        };
    }

    private byte[] sealed(byte[] frame) {
        return switch (this) {
            case SOH -> SohFraming.sealed(frame);
            case MM -> MmFraming.sealed(frame);
            case RRHF -> RrhfFraming.sealed(frame);
        };
    }
}

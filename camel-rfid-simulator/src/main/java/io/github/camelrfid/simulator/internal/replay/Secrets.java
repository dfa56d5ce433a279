package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.mm.MmFraming;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFraming;
import io.github.camelrfid.simulator.internal.soh.SohFraming;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes up for the bytes that a recording leaves out, on which the checksums of their frames depend. */
@SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
enum Secrets {
    SOH(SohFraming::replyLength, SohFraming::sealed, request -> SohFraming.replyLength(request, 0) == 0 ? 0 : 2),
    MM(MmFraming::replyLength, MmFraming::sealed, request -> 1),
    RRHF(RrhfFraming::replyLength, RrhfFraming::sealed, request -> 2);

    /** An mm request, from its command to its checksum, that reads the PC word with a zero password. */
    private static final byte[] MM_TRIAL_READ = Bytes.of(0x21, 0, 7, 0, 0, 0, 0, 1, 1, 1);

    private static final int MM_COMMAND_AT = 3;
    private static final int MM_PASSWORD_AT = 6;

    private final ToIntBiFunction<byte[], Integer> replyLength;
    private final UnaryOperator<byte[]> sealed;
    private final ToIntFunction<byte[]> checksumAndEnd;

    Secrets(
            ToIntBiFunction<byte[], Integer> replyLength,
            UnaryOperator<byte[]> sealed,
            ToIntFunction<byte[]> checksumAndEnd) {
        this.replyLength = replyLength;
        this.sealed = sealed;
        this.checksumAndEnd = checksumAndEnd;
    }

    static List<String> protocols() {
        return Stream.of(values())
                .map(family -> family.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    void makeUpFor(List<Line> lines) {
        if (this == MM) {
            lines.stream()
                    .filter(Secrets::isTrialRead)
                    .forEach(line -> line.secret.set(MM_PASSWORD_AT, MM_PASSWORD_AT + 4));
        }
        lines.stream().filter(line -> line.fromHost && !line.secret.isEmpty()).forEach(this::acceptAnyChecksum);
        mendReplies(lines.stream().filter(line -> !line.fromHost).toList());
    }

    /**
     * Recordings of version 0.1.0 have a zero password in every trial read, where the driver sends the tag's access
     * password. Such a line must therefore match any password.
     */
    private static boolean isTrialRead(Line line) {
        int end = MM_COMMAND_AT + MM_TRIAL_READ.length;
        return line.fromHost
                && line.bytes.length == end + 1
                && Arrays.equals(line.bytes, MM_COMMAND_AT, end, MM_TRIAL_READ, 0, MM_TRIAL_READ.length);
    }

    private void acceptAnyChecksum(Line request) {
        request.secret.set(
                Math.max(0, request.bytes.length - checksumAndEnd.applyAsInt(request.bytes)), request.bytes.length);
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
        int length = replyLength.applyAsInt(stream, at);
        if (length == 0 || at + length > stream.length) {
            return 1;
        }
        byte[] frame = Bytes.slice(stream, at, length);
        if (nextSecret >= at + length) {
            return Arrays.equals(frame, sealed.apply(frame)) ? length : 1;
        }
        Bytes.put(stream, at, sealed.apply(frame));
        return length;
    }
}

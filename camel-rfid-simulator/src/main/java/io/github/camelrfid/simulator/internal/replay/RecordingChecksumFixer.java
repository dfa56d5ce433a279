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

/**
 * Fixes the checksums in a recording whose secret bytes, such as passwords, were masked with {@code **}. Masking makes
 * a frame's recorded checksum invalid. In a replay, a masked request must therefore match a request with any checksum,
 * and a masked reply needs a new checksum. This enum has one constant for each protocol.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
enum RecordingChecksumFixer {
    SOH(SohFraming::replyLength, SohFraming::withChecksum, request -> SohFraming.replyLength(request, 0) == 0 ? 0 : 2),
    MM(MmFraming::replyLength, MmFraming::withChecksum, request -> 1),
    RRHF(RrhfFraming::replyLength, RrhfFraming::withChecksum, request -> 2),
    /** LLRP has no checksum. */
    LLRP((bytes, at) -> 0, frame -> frame, request -> 0);

    /** The command and parameters of an mm request that reads the tag's PC word with a zero password. */
    private static final byte[] MM_TRIAL_READ = Bytes.of(0x21, 0, 7, 0, 0, 0, 0, 1, 1, 1);

    private static final int MM_COMMAND_AT = 3;
    private static final int MM_PASSWORD_AT = 6;

    private final ToIntBiFunction<byte[], Integer> replyLength;
    private final UnaryOperator<byte[]> withChecksum;
    private final ToIntFunction<byte[]> trailerLength;

    RecordingChecksumFixer(
            ToIntBiFunction<byte[], Integer> replyLength,
            UnaryOperator<byte[]> withChecksum,
            ToIntFunction<byte[]> trailerLength) {
        this.replyLength = replyLength;
        this.withChecksum = withChecksum;
        this.trailerLength = trailerLength;
    }

    static List<String> protocols() {
        return Stream.of(values())
                .map(protocol -> protocol.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    void repair(List<RecordedLine> lines) {
        if (this == MM) {
            lines.stream()
                    .filter(RecordingChecksumFixer::isTrialRead)
                    .forEach(line -> line.masked().set(MM_PASSWORD_AT, MM_PASSWORD_AT + 4));
        }
        lines.stream()
                .filter(line -> line.fromHost() && !line.masked().isEmpty())
                .forEach(this::acceptAnyChecksum);
        repairReplies(lines.stream().filter(line -> !line.fromHost()).toList());
    }

    /**
     * Returns whether the line is an mm request that reads the tag's PC word with a zero password. The mm driver reads
     * that word to check which tag answers, and uses the tag's access password. Version 0.1.0 used a zero password. To
     * keep its recordings usable, a replay accepts any password in this request.
     */
    private static boolean isTrialRead(RecordedLine line) {
        int end = MM_COMMAND_AT + MM_TRIAL_READ.length;
        return line.fromHost()
                && line.bytes().length == end + 1
                && Arrays.equals(line.bytes(), MM_COMMAND_AT, end, MM_TRIAL_READ, 0, MM_TRIAL_READ.length);
    }

    private void acceptAnyChecksum(RecordedLine request) {
        request.masked()
                .set(
                        Math.max(0, request.bytes().length - trailerLength.applyAsInt(request.bytes())),
                        request.bytes().length);
    }

    /**
     * Recalculates the checksums of replies in which secret bytes were masked with {@code **}. The lines are joined
     * first, because a frame can span several lines. A frame without masked bytes stays as it was recorded, even if it
     * is corrupt.
     */
    private void repairReplies(List<RecordedLine> replies) {
        byte[] stream = Bytes.join(replies.stream().map(line -> line.bytes()).toList());
        BitSet masked = new BitSet();
        int offset = 0;
        for (RecordedLine line : replies) {
            int start = offset;
            line.masked().stream().forEach(at -> masked.set(start + at));
            offset += line.bytes().length;
        }
        for (int at = 0; at < masked.length(); ) {
            at += repairFrame(stream, at, masked.nextSetBit(at));
        }
        ByteBuffer repaired = ByteBuffer.wrap(stream);
        replies.forEach(line -> repaired.get(line.bytes()));
    }

    /** Repairs the frame that starts at {@code at}, if any, and returns the number of bytes to advance. */
    private int repairFrame(byte[] stream, int at, int nextMasked) {
        int length = replyLength.applyAsInt(stream, at);
        if (length == 0 || at + length > stream.length) {
            return 1;
        }
        byte[] frame = Bytes.slice(stream, at, length);
        if (nextMasked >= at + length) {
            return Arrays.equals(frame, withChecksum.apply(frame)) ? length : 1;
        }
        Bytes.put(stream, at, withChecksum.apply(frame));
        return length;
    }
}

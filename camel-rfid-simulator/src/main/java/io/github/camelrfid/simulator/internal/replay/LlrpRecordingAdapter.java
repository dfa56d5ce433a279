package io.github.camelrfid.simulator.internal.replay;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.llrp.LlrpFraming;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Adapts a recording of LLRP traffic so that it can be replayed to a host. This is needed for three reasons: the host
 * uses different message ids in each run, it acknowledges keepalives at different times, and it expects the reader to
 * send the first message on each connection.
 */
final class LlrpRecordingAdapter {
    private static final int MESSAGE_ID_AT = 6;
    private static final int GET_REPORT = 60;
    private static final int REPORT = 61;
    private static final int KEEPALIVE = 62;
    private static final int EVENT = 63;
    private static final int KEEPALIVE_ACK = 72;

    /** The start of a keepalive acknowledgement, up to its message id. */
    private static final byte[] ACK_HEADER = Bytes.of("04480000000A");

    /** The start of a ConnectionAttemptEvent, which ends with a two-byte status. */
    private static final byte[] CONNECTION_ATTEMPT = Bytes.of("01000006");

    private static final int OTHER_HOST_TRIED = 4;

    private record LiveRequest(int type, int id) {}

    private final List<RecordedLine> greetings = new ArrayList<>();
    private final Map<Integer, LiveRequest> requestsByRecordedId = new HashMap<>();
    private int connections;

    /**
     * Returns the recorded lines to replay. The message ids of the recorded requests are masked, so that they match any
     * id.
     */
    List<RecordedLine> prepare(List<RecordedLine> lines) {
        List<RecordedLine> played = new ArrayList<>();
        for (RecordedLine line : lines) {
            if (isGreeting(line)) {
                greetings.add(line);
            } else if (!line.fromHost() || typeOf(line) != KEEPALIVE_ACK) {
                played.add(line);
                if (line.fromHost() && typeOf(line) >= 0) {
                    line.masked().set(MESSAGE_ID_AT, LlrpFraming.HEADER);
                }
            }
        }
        return played;
    }

    private static boolean isGreeting(RecordedLine line) {
        byte[] bytes = line.bytes();
        int event = bytes.length - CONNECTION_ATTEMPT.length - 2;
        return !line.fromHost()
                && typeOf(line) == EVENT
                && Bytes.startsWith(Bytes.slice(bytes, event, CONNECTION_ATTEMPT.length), CONNECTION_ATTEMPT)
                && Bytes.u16(bytes, bytes.length - 2) != OTHER_HOST_TRIED;
    }

    /** Returns the type of the message in a line, or -1 if the line is not exactly one message. */
    private static int typeOf(RecordedLine line) {
        byte[] bytes = line.bytes();
        return bytes.length >= LlrpFraming.HEADER && ByteBuffer.wrap(bytes).getInt(2) == bytes.length
                ? LlrpFraming.type(bytes)
                : -1;
    }

    /**
     * Returns the message that the reader sent first on the next recorded connection. If the host connects more often
     * than in the recording, the message of the last recorded connection is repeated.
     */
    Optional<byte[]> nextGreeting() {
        return greetings.isEmpty()
                ? Optional.empty()
                : Optional.of(greetings
                        .get(Math.min(connections++, greetings.size() - 1))
                        .bytes());
    }

    /** Returns whether the bytes from the given offset are a keepalive acknowledgement, or the beginning of one. */
    static boolean startsAcknowledgement(byte[] sent, int from) {
        int length = Math.min(ACK_HEADER.length, sent.length - from);
        return Arrays.equals(sent, from, from + length, ACK_HEADER, 0, length);
    }

    /** Remembers the message id with which the host has sent a recorded request. */
    void onRequest(RecordedLine recorded, byte[] sent, int from) {
        if (typeOf(recorded) >= 0) {
            requestsByRecordedId.put(
                    messageId(recorded.bytes(), 0), new LiveRequest(typeOf(recorded), messageId(sent, from)));
        }
    }

    /**
     * Returns the bytes to send for a recorded line. In a reply, the recorded message id is replaced by the id that the
     * host used for the request during this replay.
     */
    byte[] adapt(RecordedLine line) {
        int type = typeOf(line);
        LiveRequest request = type < 0 ? null : requestsByRecordedId.get(messageId(line.bytes(), 0));
        if (request == null || type == KEEPALIVE || type == EVENT || (type == REPORT && request.type() != GET_REPORT)) {
            return line.bytes();
        }
        return ByteBuffer.wrap(line.bytes().clone())
                .putInt(MESSAGE_ID_AT, request.id())
                .array();
    }

    private static int messageId(byte[] bytes, int from) {
        return ByteBuffer.wrap(bytes).getInt(from + MESSAGE_ID_AT);
    }
}

package io.github.camelrfid.benchmarks.baseline;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Polls a {@code soh} reader over a blocking socket, without Camel, timeouts or additional threads. */
public final class SohSocketPoller implements Closeable {
    private static final byte[] INVENTORY = "\u0001FF\u00020300180101\u0003\n\r".getBytes(US_ASCII);
    private static final int TEXT_AT = 4;
    private static final int TRAILER_BYTES = 3;
    private static final int RECORDS_AT = 4;

    private final Socket socket;
    private final byte[] frame = new byte[1 << 17];
    private final byte[] message = new byte[frame.length / 2];

    public SohSocketPoller(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
    }

    public List<BaselineRead> poll() throws IOException {
        socket.getOutputStream().write(INVENTORY);
        int length = 0;
        while (length == 0 || frame[length - 1] != '\r') {
            int count = socket.getInputStream().read(frame, length, frame.length - length);
            if (count <= 0) {
                throw new EOFException("The connection closed before the reply was complete");
            }
            length += count;
        }
        return parse(unwrap(length));
    }

    /** Validates the frame, decodes its hex digits into {@code message}, and returns the length of the message. */
    private int unwrap(int frameBytes) throws IOException {
        int xor = 0;
        for (int i = 0; i < frameBytes - 2; i++) {
            xor ^= frame[i];
        }
        int length = (frameBytes - TEXT_AT - TRAILER_BYTES) / 2;
        for (int i = 0; i < length; i++) {
            int at = TEXT_AT + 2 * i;
            message[i] = (byte) (HexFormat.fromHexDigit(frame[at]) << 4 | HexFormat.fromHexDigit(frame[at + 1]));
        }
        int checksum = xor == 0x01 || xor == 0x04 || xor == '\r' ? xor + 1 : xor;
        int claimed = (message[0] & 0xFF) | (message[1] & 0xFF) << 8;
        if (frame[frameBytes - 2] != checksum || claimed != length - 2 || message[2] != 0x18 || message[3] != 0) {
            throw new IOException("The reply is corrupt or reports a failure");
        }
        return length;
    }

    private List<BaselineRead> parse(int length) {
        List<BaselineRead> reads = new ArrayList<>();
        for (int at = RECORDS_AT; at < length; ) {
            int idEnd = at + 1 + 2 * message[at];
            int pc = (message[at + 1] & 0xFF) << 8 | (message[at + 2] & 0xFF);
            reads.add(new BaselineRead(
                    Arrays.copyOfRange(message, at + 3, idEnd - 2), pc, message[idEnd], message[idEnd + 1]));
            at = idEnd + 2;
        }
        return reads;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

package io.github.camelrfid.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.llrp.ltk.exceptions.InvalidLLRPMessageException;
import org.llrp.ltk.generated.LLRPMessageFactory;
import org.llrp.ltk.generated.messages.READER_EVENT_NOTIFICATION;
import org.llrp.ltk.generated.messages.RO_ACCESS_REPORT;
import org.llrp.ltk.generated.parameters.ReaderEventNotificationData;
import org.llrp.ltk.generated.parameters.TagReportData;
import org.llrp.ltk.types.LLRPMessage;

/**
 * A test client that connects to a simulated LLRP reader over TCP. It decodes the reader's messages with the LLRP
 * Toolkit (LTK), and checks that they encode back to the same bytes. Received messages are kept in a list until a test
 * asks for them.
 */
final class LlrpToolkitClient implements AutoCloseable {
    static final int ERROR_MESSAGE = 100;

    private final Socket socket;
    private final DataInputStream in;
    private final List<byte[]> received = new ArrayList<>();
    private int lastId = 1_000_000;

    LlrpToolkitClient(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(30_000);
        socket.setTcpNoDelay(true);
        this.in = new DataInputStream(socket.getInputStream());
    }

    /** Builds an LLRP parameter in hex, by putting its type and length before the given body. */
    static String parameter(int type, String... body) {
        String hex = HexStringTestClient.withoutSpaces(String.join("", body));
        return "%04X%04X%s".formatted(type, 4 + hex.length() / 2, hex);
    }

    static String custom(int vendor, int subtype, String... body) {
        return parameter(1023, "%08X%08X".formatted(vendor, subtype), String.join("", body));
    }

    static String message(int type, int id, String... body) {
        String hex = HexStringTestClient.withoutSpaces(String.join("", body));
        return "%04X%08X%08X%s".formatted(0x400 | type, 10 + hex.length() / 2, id, hex);
    }

    void write(String hex) throws IOException {
        socket.getOutputStream().write(HexStringTestClient.bytes(hex));
    }

    void send(int type, String... body) throws IOException {
        write(message(type, ++lastId, body));
    }

    /** Sends a request and returns its reply. */
    byte[] exchange(int type, String... body) throws IOException {
        send(type, body);
        return take(bytes -> ByteBuffer.wrap(bytes).getInt(6) == lastId);
    }

    <T extends LLRPMessage> T query(Class<T> replyType, int type, String... body) throws IOException {
        return replyType.cast(decode(exchange(type, body)));
    }

    /** Sends a request, and returns the type and the status of its reply, such as {@code 30/0}. */
    String status(int type, String... body) throws IOException {
        byte[] reply = exchange(type, body);
        decode(reply);
        return type(reply) + "/" + ByteBuffer.wrap(reply).getShort(type(reply) == 1023 ? 19 : 14);
    }

    void call(int type, String... body) throws IOException {
        assertThat(status(type, body)).as("The reply to message %d", type).endsWith("/0");
    }

    List<TagReportData> nextReport() throws IOException {
        return ((RO_ACCESS_REPORT) decode(next(61))).getTagReportDataList();
    }

    ReaderEventNotificationData nextEvent() throws IOException {
        return ((READER_EVENT_NOTIFICATION) decode(next(63))).getReaderEventNotificationData();
    }

    int nextConnectionStatus() throws IOException {
        return nextEvent().getConnectionAttemptEvent().getStatus().intValue();
    }

    byte[] next(int type) throws IOException {
        return take(bytes -> type(bytes) == type);
    }

    /**
     * Returns the types of the messages that arrived before the latest reply, and that the test has not yet taken from
     * this client.
     */
    List<Integer> skippedTypes() {
        return received.stream().map(LlrpToolkitClient::type).toList();
    }

    /**
     * Returns the types of all messages that the reader has sent so far, except those that the test has already taken
     * from this client.
     */
    List<Integer> pendingTypes() throws IOException {
        call(44);
        return skippedTypes();
    }

    /** Reads until the reader closes the connection, and returns the remaining bytes in hex. */
    String readToEnd() throws IOException {
        return HexStringTestClient.HEX.formatHex(in.readAllBytes());
    }

    private byte[] take(Predicate<byte[]> wanted) throws IOException {
        for (int index = 0; index < 2000; index++) {
            if (index == received.size()) {
                byte[] header = new byte[10];
                in.readFully(header);
                byte[] message = Arrays.copyOf(header, ByteBuffer.wrap(header).getInt(2));
                in.readFully(message, 10, message.length - 10);
                received.add(message);
            }
            if (wanted.test(received.get(index))) {
                return received.remove(index);
            }
        }
        throw new AssertionError("The expected message is not among the next 2000 messages");
    }

    static int type(byte[] message) {
        return ByteBuffer.wrap(message).getShort() & 0x3FF;
    }

    static LLRPMessage decode(byte[] bytes) {
        try {
            LLRPMessage message = LLRPMessageFactory.createLLRPMessage(bytes);
            assertThat(message.encodeBinary()).asHexString().isEqualTo(HexStringTestClient.HEX.formatHex(bytes));
            return message;
        } catch (InvalidLLRPMessageException e) {
            throw new AssertionError("The toolkit refuses " + HexStringTestClient.HEX.formatHex(bytes), e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

package io.github.camelrfid.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A test host that sends and receives bytes as hex strings. It builds and checks frames without using the simulator's
 * framing code.
 */
final class HexStringTestClient implements Host, AutoCloseable {

    static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final List<String> chunks = new ArrayList<>();
    private final AtomicInteger disconnects = new AtomicInteger();
    private Attachment attachment;

    static HexStringTestClient attach(SimulatedDevice device) {
        HexStringTestClient codec = new HexStringTestClient();
        codec.attachment = device.attach(codec);
        return codec;
    }

    static HexStringTestClient attachUsb(SimulatedReader reader) {
        HexStringTestClient codec = new HexStringTestClient();
        codec.attachment = reader.attachUsb(codec);
        return codec;
    }

    @Override
    public synchronized void received(byte[] bytes) {
        chunks.add(HEX.formatHex(bytes));
    }

    @Override
    public void disconnected() {
        disconnects.incrementAndGet();
    }

    int disconnects() {
        return disconnects.get();
    }

    void write(String hex) {
        attachment.write(bytes(hex));
    }

    /** Sends bytes, and returns the bytes received so far. It does not wait for a delayed reply. */
    String exchange(String hex) {
        write(hex);
        return takeReceived();
    }

    synchronized List<String> chunks() {
        return List.copyOf(chunks);
    }

    synchronized String takeReceived() {
        String all = String.join("", chunks);
        chunks.clear();
        return all;
    }

    void awaitBytes(String hex) {
        eventually(() -> assertThat(String.join("", chunks())).contains(hex));
    }

    static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .untilAsserted(assertion);
    }

    @Override
    public void close() {
        attachment.close();
    }

    static byte[] bytes(String hex) {
        return HEX.parseHex(withoutSpaces(hex));
    }

    static String withoutSpaces(String hex) {
        return hex.replace(" ", "");
    }

    /**
     * Builds an mm frame in hex, and adds the length and the checksum. The body consists of the command, the action or
     * status byte, and the payload.
     */
    static String mmFrame(String startAndAddress, String body) {
        String info = withoutSpaces(body).substring(4);
        String frame = withoutSpaces(startAndAddress)
                + withoutSpaces(body).substring(0, 4)
                + "%02X".formatted(info.length() / 2)
                + info;
        int sum = 0;
        for (byte each : bytes(frame)) {
            sum += each;
        }
        return frame + HEX.toHexDigits((byte) -sum);
    }

    static String mmRequest(String body) {
        return mmFrame("7CFFFF", body);
    }

    static String mmReply(String body) {
        return mmFrame("CCFFFF", body);
    }

    static String sohFrame(String address, String body) {
        int length = bytes(body).length;
        byte[] text = "\1%s\2%02X%02X%s\3"
                .formatted(address, length & 0xFF, length >> 8, withoutSpaces(body))
                .getBytes(US_ASCII);
        int xor = 0;
        for (byte each : text) {
            xor ^= each;
        }
        return HEX.formatHex(text) + "%02X0D".formatted(xor == 1 || xor == 4 || xor == 13 ? xor + 1 : xor);
    }

    /** Sends a soh command, and returns the status and data of its well-formed reply. */
    String sendSoh(String body) {
        String frame = exchange(sohFrame("FF", body));
        String text = new String(bytes(frame), US_ASCII);
        String reply = text.substring(8, text.length() - 3);
        assertThat(frame).isEqualTo(sohFrame("FF", reply));
        assertThat(reply).startsWith(body.substring(0, 2));
        return reply.substring(2);
    }

    static String rrhfFrame(String body) {
        String covered = "%02X".formatted(bytes(body).length + 1) + withoutSpaces(body);
        int crc = 0xFFFF;
        for (byte each : bytes(covered)) {
            crc ^= each & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = ((crc << 1) ^ (crc >= 0x8000 ? 0x1021 : 0)) & 0xFFFF;
            }
        }
        return covered + "%04X".formatted(crc ^ 0xFFFF);
    }

    /** Sends an rrhf command, and returns the data of its well-formed reply, or "refused". */
    String sendRrhf(String body) {
        String frame = exchange(rrhfFrame(body));
        String reply = frame.substring(2, frame.length() - 4);
        assertThat(frame).isEqualTo(rrhfFrame(reply));
        String code = body.substring(0, 4);
        if (reply.equals(code + "FFFF")) {
            return "refused";
        }
        assertThat(reply).startsWith(code + "0000");
        return reply.substring(8);
    }
}

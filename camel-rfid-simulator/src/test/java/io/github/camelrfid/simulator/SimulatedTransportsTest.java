package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.HexStringTestClient.mmFrame;
import static io.github.camelrfid.simulator.HexStringTestClient.mmReply;
import static io.github.camelrfid.simulator.HexStringTestClient.mmRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SimulatedTransportsTest {

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final MmReader reader = new MmReader();

    private static void assertReaderReplies(InputStream in, OutputStream out) throws IOException {
        out.write(HexStringTestClient.bytes(mmRequest("5000")));
        assertThat(in.readNBytes(8)).isEqualTo(HexStringTestClient.bytes(mmReply("5000 1A")));
    }

    private static void assertReaderReplies(Socket socket) throws IOException {
        assertReaderReplies(socket.getInputStream(), socket.getOutputStream());
    }

    private static void assertReaderReplies(Path port) throws IOException {
        try (FileChannel channel = FileChannel.open(port, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            channel.write(ByteBuffer.wrap(HexStringTestClient.bytes(mmRequest("5000"))));
            ByteBuffer reply = ByteBuffer.allocate(8);
            while (reply.hasRemaining()) {
                assertThat(channel.read(reply)).isPositive();
            }
            assertThat(reply.array()).isEqualTo(HexStringTestClient.bytes(mmReply("5000 1A")));
        }
    }

    @AfterEach
    void leavesNoThreadOrLink() {
        HexStringTestClient.eventually(
                () -> assertThat(Thread.getAllStackTraces().keySet())
                        .extracting(Thread::getName)
                        .noneMatch(name -> name.startsWith("rfid-simulator-")));
        assertThat(reader.openLinks()).isZero();
    }

    @Test
    void aTcpPortRefusesConnectionsWhileThePowerIsOff() throws IOException {
        try (TcpServer server = reader.serveTcp();
                Socket first = new Socket(LOOPBACK, server.port())) {
            assertThat(server.uri()).isEqualTo("rfid:mm:tcp:127.0.0.1:" + server.port());
            assertReaderReplies(first);
            reader.powerOff();
            assertThat(first.getInputStream().read()).isEqualTo(-1);
            assertThatThrownBy(() -> new Socket(LOOPBACK, server.port()).close())
                    .isInstanceOf(ConnectException.class);
            reader.powerOn();
            try (Socket second = new Socket(LOOPBACK, server.port())) {
                assertReaderReplies(second);
            }
        }
    }

    @Test
    void errorNamesPortThatIsInUse() {
        try (TcpServer server = reader.serveTcp()) {
            assertThatThrownBy(() -> reader.serveTcp(server.port()))
                    .hasMessageContaining("Cannot listen on 127.0.0.1:" + server.port());
        }
    }

    @Test
    void pushingWaitsForASlowHostAndLosesNothing() throws Exception {
        Gen2Tag[] tags = IntStream.range(0, 1000)
                .mapToObj(n -> Gen2Tag.of("%024X".formatted(n)))
                .toArray(Gen2Tag[]::new);
        try (TcpServer server = reader.serveTcp();
                Socket socket = new Socket(LOOPBACK, server.port())) {
            assertReaderReplies(socket);
            CompletableFuture<Void> pushing = CompletableFuture.runAsync(() -> {
                IntStream.range(0, 300).forEach(round -> reader.push(tags));
                reader.disconnect();
            });
            assertThat(socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
                    .isEqualTo(300 * 1000 * 23);
            pushing.get();
        }
    }

    @Test
    void servesTls(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("gateway.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Process keytoolProcess = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-storepass",
                        "changeit",
                        "-keystore",
                        store.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(keytoolProcess.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "changeit".toCharArray());
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, "changeit".toCharArray());
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        try (TcpServer server = reader.serveTls(tls);
                Socket socket = tls.getSocketFactory().createSocket(LOOPBACK, server.port())) {
            assertReaderReplies(socket);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void connectsFromGivenAddressAndReconnects() throws IOException {
        try (ServerSocket host = new ServerSocket(0, 0, LOOPBACK);
                Dialer dialer = reader.dial(host.getLocalPort(), "127.0.0.7")) {
            for (int attempt = 0; attempt < 2; attempt++) {
                try (Socket socket = host.accept()) {
                    assertThat(socket.getInetAddress().getHostAddress()).isEqualTo("127.0.0.7");
                    assertReaderReplies(socket);
                }
            }
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void repluggedSerialPortKeepsItsSymbolicLink(@TempDir Path folder) throws IOException {
        Path link = folder.resolve("ttyRFID");
        try (PseudoTerminal port = reader.openPty(link)) {
            assertThat(port.uri()).isEqualTo("rfid:mm:serial:" + link);
            assertReaderReplies(link);
            reader.powerOff();
            reader.powerOn();
            assertReaderReplies(link);
            port.unplug();
            assertThat(link).doesNotExist();
            port.replug();
            assertReaderReplies(link);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aBusEchoesAndOnlyTheAddressedReaderAnswers() {
        MmReader second = new MmReader().readerAddress(2);
        String toFirst = mmFrame("7C0100", "5000");
        String toSecond = mmFrame("7C0200", "5000");
        try (HexStringTestClient codec = HexStringTestClient.attach(
                Rs485Bus.of(reader.readerAddress(1), second).echo(true))) {
            second.powerOff();
            assertThat(codec.exchange(toSecond)).isEqualTo(toSecond);
            assertThat(codec.exchange(toFirst)).isEqualTo(toFirst + mmFrame("CC0100", "5000 1A"));
            second.powerOn();
            second.push(Gen2Tag.of("AAAA"));
            assertThat(codec.takeReceived()).isEqualTo(mmFrame("CC0200", "2005 010800AAAA C9"));
            assertThat(codec.exchange(toSecond)).isEqualTo(toSecond + mmFrame("CC0200", "5000 1A"));
            assertThat(codec.disconnects()).isZero();
        }
    }
}

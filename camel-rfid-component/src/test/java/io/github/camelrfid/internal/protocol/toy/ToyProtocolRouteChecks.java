package io.github.camelrfid.internal.protocol.toy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Tests routes with "toy", a made-up protocol. This class must be loaded by a class loader in which the enum
 * {@link RfidProtocol} has an extra constant for that protocol.
 */
public final class ToyProtocolRouteChecks implements Callable<List<String>> {
    private final CamelRfidExtension fixture = new CamelRfidExtension();

    /**
     * Runs this class's test cases, and returns the names of the {@link RfidProtocol} constants in this class loader.
     */
    @Override
    public List<String> call() throws Exception {
        fixture.beforeEach(null);
        try {
            readsComeFromEachSource();
            anOperationRuns();
            wrongUrisAreRefused();
        } finally {
            fixture.afterEach(null);
        }
        return Stream.of(RfidProtocol.values()).map(RfidProtocol::name).toList();
    }

    private void readsComeFromEachSource() throws IOException {
        fixture.consume(reader() + "?channel=3").awaitFirst("0000000000000003");
        fixture.consume(reader() + "?source=push&ids=*55,urn:epc:*").awaitFirst("0000000000000055");
        fixture.consume(reader() + "?source=database&emit=presence").awaitFirst("00000000000000DB");
    }

    private void anOperationRuns() throws IOException {
        assertThat(OperationClient.allowingAll(fixture, reader()).call("blink", "{'times':2}"))
                .isEqualTo(Map.of("blinked", 2));
    }

    private void wrongUrisAreRefused() throws IOException {
        String reader = reader();
        fixture.consume(reader + "?loginPassword=5EC2");
        Map.of(
                        reader + "?channel=10",
                        "'channel' must be a whole number from 1 to 9",
                        reader + "?checkCrc=false",
                        "checkCrc does not apply to the protocol toy",
                        reader + "?loginPassword=5EC3",
                        "with a different loginPassword. All endpoints",
                        "rfid:toy:serial:COM3",
                        "Choose from tcp, listen, sim",
                        "rfid:toy:sim",
                        "No simulator for the protocol 'toy'")
                .forEach((uri, fault) ->
                        assertThatThrownBy(() -> fixture.consume(uri)).hasStackTraceContaining(fault));
    }

    /** Starts a toy reader that serves one connection, and returns its endpoint URI. */
    private String reader() throws IOException {
        ServerSocket server = fixture.closeAfterTest(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        Thread serving = new Thread(() -> {
            try (Socket socket = server.accept()) {
                serve(new DataInputStream(socket.getInputStream()), socket.getOutputStream());
            } catch (IOException e) {
                // The socket was closed. That is expected at the end of the test. If it happens earlier, the test fails
                // anyway, because its reader is gone.
            }
        });
        serving.setDaemon(true);
        serving.start();
        return "rfid:toy:tcp:127.0.0.1:" + server.getLocalPort();
    }

    private static void serve(DataInputStream in, OutputStream out) throws IOException {
        byte[] database = tag(0xDB);
        out.write(ToyProtocol.frame(ToyProtocol.PUSHED, tag(0x55)));
        while (in.read() == ToyProtocol.START) {
            int code = in.readUnsignedByte();
            byte[] data = in.readNBytes(in.readUnsignedByte());
            out.write(ToyProtocol.frame(
                    code,
                    switch (code) {
                        case ToyProtocol.INVENTORY -> tag(data[0]);
                        case ToyProtocol.PEEK, ToyProtocol.REMOVE -> database;
                        default -> data;
                    }));
            database = code == ToyProtocol.REMOVE ? new byte[0] : database;
        }
    }

    private static byte[] tag(int number) {
        return ByteBuffer.allocate(8).putLong(number).array();
    }
}

package io.github.camelrfid.internal.protocol.toy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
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

/** Routes on the made-up family. It runs where {@link RfidProtocol} has a line for it. */
public final class ToyRoutes implements Callable<List<String>> {
    private final Rig rig = new Rig();

    /** Gives the protocols that it found. */
    @Override
    public List<String> call() throws Exception {
        rig.beforeEach(null);
        try {
            readsComeFromEachSource();
            anOperationRuns();
            wrongUrisAreRefused();
        } finally {
            rig.afterEach(null);
        }
        return Stream.of(RfidProtocol.values()).map(RfidProtocol::name).toList();
    }

    private void readsComeFromEachSource() throws IOException {
        rig.consume(reader() + "?channel=3").first("0000000000000003");
        rig.consume(reader() + "?source=push&ids=*55,urn:epc:*").first("0000000000000055");
        rig.consume(reader() + "?source=database&emit=presence").first("00000000000000DB");
    }

    private void anOperationRuns() throws IOException {
        assertThat(Desk.open(rig, reader()).ask("blink", "{'times':2}")).isEqualTo(Map.of("blinked", 2));
    }

    private void wrongUrisAreRefused() throws IOException {
        String reader = reader();
        rig.consume(reader + "?loginPassword=5EC2");
        Map.of(
                        reader + "?channel=10",
                        "'channel' must be a whole number from 1 to 9",
                        reader + "?checkCrc=false",
                        "checkCrc does not apply to the protocol toy",
                        reader + "?loginPassword=5EC3",
                        "with a different loginPassword. Endpoints",
                        "rfid:toy:serial:COM3",
                        "Choose from tcp, listen, sim",
                        "rfid:toy:sim",
                        "No simulator for the protocol 'toy'")
                .forEach((uri, fault) ->
                        assertThatThrownBy(() -> rig.consume(uri)).hasStackTraceContaining(fault));
    }

    /** Serves one connection, and gives its URI. */
    private String reader() throws IOException {
        ServerSocket server = rig.own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        Thread serving = new Thread(() -> {
            try (Socket socket = server.accept()) {
                serve(new DataInputStream(socket.getInputStream()), socket.getOutputStream());
            } catch (IOException e) {
                // The test is over, or will fail for want of a reader.
            }
        });
        serving.setDaemon(true);
        serving.start();
        return "rfid:toy:tcp:127.0.0.1:" + server.getLocalPort();
    }

    private static void serve(DataInputStream in, OutputStream out) throws IOException {
        byte[] database = tag(0xDB);
        out.write(ToyFamily.frame(ToyFamily.PUSHED, tag(0x55)));
        while (in.read() == ToyFamily.START) {
            int code = in.readUnsignedByte();
            byte[] data = in.readNBytes(in.readUnsignedByte());
            out.write(ToyFamily.frame(
                    code,
                    switch (code) {
                        case ToyFamily.INVENTORY -> tag(data[0]);
                        case ToyFamily.PEEK, ToyFamily.REMOVE -> database;
                        default -> data;
                    }));
            database = code == ToyFamily.REMOVE ? new byte[0] : database;
        }
    }

    private static byte[] tag(int number) {
        return ByteBuffer.allocate(8).putLong(number).array();
    }
}

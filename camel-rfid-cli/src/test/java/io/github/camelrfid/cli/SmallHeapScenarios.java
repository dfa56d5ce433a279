package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.CliRun.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.OperationResult;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;

/** The checks that {@link SmallHeapTest} runs in one JVM with a heap of 128 MB. Running out of memory ends that JVM. */
final class SmallHeapScenarios {
    private static final int KIBI = 1024;
    private static final String MORE_HEAP = "more heap with -Xmx";

    private final Path folder;

    private SmallHeapScenarios(Path folder) {
        this.folder = folder;
    }

    public static void main(String[] args) {
        SmallHeapScenarios scenarios = new SmallHeapScenarios(Path.of(args[0]));
        List<Callable<String>> all = List.of(
                scenarios::requests,
                scenarios::firmware,
                scenarios::converters,
                scenarios::endlessInventory,
                scenarios::routes,
                scenarios::events,
                scenarios::recordings,
                scenarios::commissioning);
        try {
            for (Callable<String> scenario : all) {
                System.out.println("Passed: " + scenario.call());
            }
        } catch (Exception | AssertionError e) {
            e.printStackTrace(System.out);
            System.exit(1);
        }
        System.exit(0);
    }

    /**
     * Writes a file that consists of {@code head}, {@code count} generated parts and {@code tail}, and returns its
     * path. The parts are written one by one, so that the whole text is never in memory.
     */
    private String file(String name, String head, int count, IntFunction<String> part, String tail) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
            out.write(json(head));
            for (int i = 0; i < count; i++) {
                out.write(json(part.apply(i)));
            }
            out.write(json(tail));
        }
        return folder.resolve(name).toString();
    }

    private String requests() throws IOException {
        String digits = "A".repeat(KIBI);
        int limit = Json.MAX_CHARS / KIBI;
        assertRefused("'data':'€", limit - 1, i -> digits, "'", "not a hex digit");
        assertRefused("'data':'", limit + 1, i -> digits, "'", MORE_HEAP);
        assertRefused("'requestId':'", limit - 1, i -> digits, "'", "besides its data");
        assertRefused("'x':[", 1 << 20, i -> "{},", "1]", "names, values and brackets");
        assertRefused(
                "", HeapLimit.JSON_TOKENS.value(), i -> "'name" + i + "':1.5,", "'x':1", "names, values and brackets");
        assertRefused("'x':", 20_000, i -> "[", "", "32 levels");
        assertRefused("'requestId':1e999999999", 0, i -> "", "", "1E+999999999");
        return "requests";
    }

    private void assertRefused(String head, int count, IntFunction<String> part, String tail, String reason)
            throws IOException {
        String file = file(
                "requests",
                "{'operation':'raw','code':'0x20'," + head,
                count,
                part,
                tail + "}\n{'operation':'info'}\n");
        CliRun run = CliRun.run(
                "send", "rfid:mm:sim" + (head.contains("e999") ? "?maxHarm=none" : ""), "--file", file, "--yes");

        assertThat(run.fieldValues("error")).as(run.err()).containsExactly("invalidRequest", null);
        assertThat(run.out()).contains(reason);
    }

    /**
     * Checks that the largest firmware image fits in the heap, and that a larger file is refused. The command asks for
     * {@code --yes} only after it has loaded and copied the image, so that message shows that the image fitted.
     */
    private String firmware() throws IOException {
        String block = "\1".repeat(16);
        String largest = file("image", "", 19_398_064 / 16, i -> block, "");
        assertThat(CliRun.run("send", "rfid:soh:sim", "updateFirmware", "--body", largest)
                        .out())
                .contains("Give --yes");

        String tooLarge = file("image", "", 30 << 16, i -> block, "");
        assertThat(CliRun.run("send", "rfid:soh:sim", "updateFirmware", "--body", tooLarge)
                        .out())
                .contains(MORE_HEAP);
        return "firmware";
    }

    private String converters() throws Exception {
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return ' ';
            }

            @Override
            public int read(byte[] bytes, int from, int length) {
                return length;
            }
        };
        String letters = "A".repeat(KIBI);
        Path largest = Path.of(file("event", "{'x':'€", Json.MAX_CHARS / KIBI - 1, i -> letters, "'}"));
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            assertThatThrownBy(() -> context.getTypeConverter().convertTo(OperationResult.class, endless))
                    .hasStackTraceContaining(MORE_HEAP);
            assertThatThrownBy(() -> context.getTypeConverter().convertTo(RfidEvent.class, largest.toFile()))
                    .hasStackTraceContaining("lacks 'eventId'");
            for (String operation : List.of("info", "updateFirmware")) {
                assertThatThrownBy(() -> context.createProducerTemplate()
                                .sendBody("rfid:soh:sim?operation=" + operation, endless))
                        .hasStackTraceContaining("is larger than");
            }
        }
        return "converters";
    }

    private String endlessInventory() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                CliRun run = CliRun.start(
                        "send", "rfid:mm:tcp:127.0.0.1:" + server.getLocalPort() + "?timeout=2s", "inventory")) {
            try (Socket client = server.accept()) {
                InputStream in = client.getInputStream();
                OutputStream out = new BufferedOutputStream(client.getOutputStream());
                for (byte[] head = in.readNBytes(6); head[3] != 0x20; head = in.readNBytes(6)) {
                    in.skipNBytes((head[5] & 0xFF) + 1);
                    out.write(mmFrame(head[3], 0, new byte[0]));
                    out.flush();
                }
                for (int n = 0; n < 500_000; n++) {
                    out.write(mmFrame(
                            0x20,
                            2,
                            ByteBuffer.allocate(16)
                                    .put(Hex.parse("0030003034257BF7194E40"))
                                    .putInt(n)
                                    .array()));
                }
                out.flush();
            }
            assertThat(run.status()).as(run.err()).isZero();
            assertThat(run.out().endsWith(json("'incomplete':true}\n"))).isTrue();
            assertThat(run.out().split("\"tagId\"", -1).length - 1).isEqualTo(HeapLimit.INVENTORY_READS.value());
        }
        return "an endless inventory";
    }

    private static byte[] mmFrame(int code, int status, byte[] data) {
        byte[] frame = ByteBuffer.allocate(data.length + 7)
                .put(Hex.parse("CCFFFF"))
                .put((byte) code)
                .put((byte) status)
                .put((byte) data.length)
                .put(data)
                .array();
        int sum = 0;
        for (byte each : frame) {
            sum += each;
        }
        frame[frame.length - 1] = (byte) -sum;
        return frame;
    }

    private String routes() throws IOException {
        String route = "- from:\n    uri: direct:a\n    steps:\n";
        assertRouteRefused(file("r.yaml", "", 20_000, i -> "[", ""), "line 1: Values are nested more than 100");
        assertRouteRefused(file("r.yaml", "- &a [*a]", 0, i -> "", ""), "nested more than 100");
        assertRouteRefused(
                file("r.yaml", "- &a0 [x,x]\n", 24, i -> "- &a%d [*a%d,*a%d]\n".formatted(i + 1, i, i), ""),
                "counting aliases");
        assertRouteRefused(file("r.yaml", route, 100_000, i -> "    - log: a\n", ""), MORE_HEAP);

        String largest = file("r.yaml", route, HeapLimit.ROUTE_VALUES.value() / 3 - 5, i -> "    - log: a\n", "");
        assertThat(CliRun.run("run", largest, "--seconds", "0.01").err()).contains("Running 1 route");
        return "routes";
    }

    private static void assertRouteRefused(String file, String reason) {
        CliRun run = CliRun.run("run", file, "--seconds", "0.01");
        assertThat(run.err()).contains(reason);
        assertThat(run.status()).isEqualTo(2);
    }

    private String events() throws IOException {
        String wide = file("events", "{'tags':[", 1_300_000, i -> "{},", "{}]}\n" + CliRun.SGTIN + "\n");
        CliRun decode = CliRun.run("decode", "--file", wide);
        assertThat(decode.fieldValues("error")).containsExactly("invalidRequest", null);
        assertThat(decode.out()).contains("limits for JSON");
        assertThat(CliRun.run("track", wide).err()).contains("names, values and brackets");
        return "events";
    }

    private String recordings() throws IOException {
        String header = "# camel-rfid recording 1 mm €\n";
        String manyLines = file("recording", header, 3_000_000, i -> "0>00\n", "");
        assertThat(CliRun.run("simulate", "--replay", manyLines).err()).contains(MORE_HEAP);

        String bytes = "AB ".repeat(KIBI);
        String longLine = file("recording", header + "0<", 5 * KIBI, i -> bytes, "");
        assertThat(CliRun.run("simulate", "--replay", longLine).err()).contains("line 2: it has more than");
        return "recordings";
    }

    /**
     * Runs {@code rfid commission} with a journal of the maximum size, 200,000 rows. Half of these rows are done, and
     * match the input file. The other half are unfinished, because unfinished rows take the most memory.
     */
    private String commissioning() throws IOException {
        EpcEncoder encoder = EpcEncoder.DEFAULT.withCompanyPrefixLength(7);
        IntFunction<String> identity = i -> "(01)80614141123458(21)ABCDEFGHIJKLM" + (1_000_000 + i);
        String items = file("items", "", 100_000, i -> identity.apply(i) + "\n", "");
        String journal = file(
                "journal",
                "",
                200_000,
                i -> "{'row':" + i + ",'tid':'E28011002000000000" + (100_000 + i) + "','tagId':'"
                        + encoder.encode(identity.apply(i)).hex() + "','previousTagId':'" + CliRun.SGTIN
                        + "','status':'" + (i < 100_000 ? "done" : "written") + "'}\n",
                "");

        CliRun run =
                CliRun.run("commission", "rfid:mm:sim", "--file", items, "--prefix-length", "7", "--journal", journal);
        assertThat(run.err()).contains("All rows are done");

        String further = file("items", identity.apply(200_000), 0, identity, "");
        run = CliRun.run("commission", "rfid:mm:sim", "--file", further, "--prefix-length", "7", "--journal", journal);
        assertThat(run.err()).contains("past 200000 rows");
        return "commissioning";
    }
}

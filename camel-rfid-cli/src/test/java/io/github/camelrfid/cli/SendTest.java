package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.Call.OTHER;
import static io.github.camelrfid.cli.Call.PASSWORD;
import static io.github.camelrfid.cli.Call.SGTIN;
import static io.github.camelrfid.cli.Call.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SendTest {
    private static final String WRITE =
            json("{'operation':'write','tagId':'" + SGTIN + "','bank':'User','offset':'2','data':'ca fe'}");
    private static final String READ =
            json("{'operation':'read','tagId':'" + SGTIN + "','bank':'user','offset':2,'count':1}");
    private static final String KILL =
            json("{'operation':'kill','tagId':'" + SGTIN + "','killPassword':'" + PASSWORD + "'}");

    @TempDir
    Path folder;

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @ParameterizedTest
    @EnumSource
    void aFileAsPeopleSaveItGoesOverOneLink(Saved saved) throws IOException {
        Path file = Files.write(folder.resolve("requests"), saved.bytes(WRITE + "\n\n  \n" + READ + "\n"));
        Call call = Call.run("send", "rfid:mm:sim", "--file", file.toString());

        assertThat(call.status()).isZero();
        assertThat(call.each("data")).containsExactly(null, "CAFE");
        assertThat(call.err()).isEmpty();
        assertThat(Simulator.mm("default").totalLinks()).isEqualTo(1);
    }

    @Test
    void itGoesOnAfterEachKindOfFailure() {
        String requests = String.join(
                "\n",
                "not json",
                json("{'tagId':'00'}"),
                READ.replace("count", "cuont"),
                READ.replace(SGTIN, OTHER),
                READ.replace("user", "tid").replace(":2", ":200"),
                READ);
        Call call = Call.feed(requests.getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-");

        assertThat(call.status()).isEqualTo(1);
        assertThat(call.each("error"))
                .containsExactly("invalidRequest", "invalidRequest", "invalidRequest", "tagNotFound", "refused", null);
        assertThat(call.out()).contains("request of line 1", "line 2 names no operation", "Did you mean 'count'?");
        assertThat(call.values().get(4)).containsKeys("code", "meaning");
    }

    @Test
    void aRefusedConnectionFailsWithoutWaitingForLinkTimeout() throws IOException {
        int port;
        try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = unused.getLocalPort();
        }
        String uri = "rfid:mm:tcp:127.0.0.1:" + port + "?linkTimeout=1h";

        Call call = Call.run("send", uri, "info");

        assertThat(call.each("error")).containsExactly("readerUnavailable");
        assertThat(call.out()).contains("refused");
        assertThat(Call.run("check", uri).status()).isNotZero();
    }

    @Test
    void aReaderThatRefusesConnectionsAfterARestartIsWaitedFor() throws IOException {
        MmReader reader = new MmReader();
        TcpServer server = reader.serveTcp();
        Pipe pipe = Pipe.open();
        Call call = Call.start(
                Channels.newInputStream(pipe.source()), Call.Screen.NONE, "send", server.uri(), "--file", "-", "--yes");
        try (OutputStream requests = Channels.newOutputStream(pipe.sink())) {
            requests.write(json("{'operation':'restart'}\n").getBytes(UTF_8));
            Call.until(() -> call.values().size() == 1);
            server.close();
            requests.write(json("{'operation':'info'}\n").getBytes(UTF_8));
            await().during(Duration.ofMillis(700)).until(() -> call.values().size() == 1);
        }

        try (TcpServer again = reader.serveTcp(server.port())) {
            assertThat(call.status()).isZero();
            assertThat(call.values()).hasSize(2);
        }
    }

    @Test
    void eachLineOfAPipeIsAnsweredBeforeTheNextComes() throws IOException {
        Pipe pipe = Pipe.open();
        Call call = Call.start(
                Channels.newInputStream(pipe.source()), Call.Screen.NONE, "send", "rfid:soh:sim", "--file", "-");
        try (OutputStream requests = Channels.newOutputStream(pipe.sink())) {
            requests.write((WRITE + "\n").getBytes(UTF_8));
            Call.until(() -> call.values().size() == 1);
            requests.write(json("{'operation':'info'\r").getBytes(UTF_8));
            Call.until(() -> call.values().size() == 2);
            requests.write(("\n" + READ + "\n").getBytes(UTF_8));
            Call.until(() -> call.values().size() == 3);
        }

        assertThat(call.status()).isEqualTo(1);
        assertThat(call.each("data")).containsExactly(null, null, "CAFE");
    }

    @Test
    void whatIsIrreversibleNeedsYesWhateverTheUriSays() {
        Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword(PASSWORD);
        MmReader reader = Simulator.mm("default").clear().add(tag);

        for (String uri : List.of("rfid:mm:sim", "rfid:mm:sim?maxHarm=Irreversible")) {
            Call refused = Call.run("send", uri, KILL);
            assertThat(refused.each("error")).containsExactly("invalidRequest");
            assertThat(refused.out()).contains("kill is irreversible", "--yes").doesNotContain("maxHarm");
        }
        assertThat(reader.changes()).isEmpty();
        assertThat(Call.run("send", "rfid:mm:sim", KILL, "--yes").status()).isZero();
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void theHarmOfTheRequestCountsAndNotThatOfItsOperation() {
        Call call = Call.run(
                "send",
                "rfid:rrhf:sim?allowUnaddressed=true",
                json("{'operation':'writeBlock','addressing':'unaddressed','block':0,'data':'00000000'}"));

        assertThat(call.out()).contains("--yes");
        assertThat(Simulator.rrhf("default").changes()).isEmpty();
    }

    @Test
    void yesLiftsNoLimitOfTheUri() {
        assertThat(Call.run("send", "rfid:mm:sim?maxHarm=changes", KILL, "--yes")
                        .out())
                .contains("maxHarm=changes");
        assertThat(Call.run("send", "rfid:mm:sim?maxHarm=none", WRITE).out()).contains("maxHarm=none");
        assertThat(Call.run("send", "rfid:mm:sim?operation=read", WRITE, "--yes")
                        .out())
                .contains("may not choose");
        assertThat(Simulator.mm("default").changes()).isEmpty();
    }

    @Test
    void theOperationMayStandAloneOrInTheUri() {
        assertThat(Call.run("send", "rfid:mm:sim", "info").each("firmware")).containsExactly("V1.00");
        assertThat(Call.run("send", "rfid:mm:sim?operation=info").each("firmware"))
                .containsExactly("V1.00");
    }

    @Test
    void aRequestThatHasLostItsQuotesGetsAHint() {
        Call call = Call.run("send", "rfid:mm:sim", "{operation:info}");

        assertThat(call.each("error")).containsExactly("invalidRequest");
        assertThat(call.err()).contains("no double quotes");
    }

    @Test
    void firmwareComesFromAFileAndShowsItsProgress() throws IOException {
        byte[] image = new byte[60_000];
        new Random(1).nextBytes(image);
        Path file = Files.write(folder.resolve("image.bin"), image);
        Call call = Call.run("send", "rfid:soh:sim", "updateFirmware", "--body", file.toString(), "--yes");

        assertThat(call.each("chunks")).containsExactly(24);
        assertThat(Simulator.soh("default").firmwareImage()).isEqualTo(image);
        assertThat(call.err())
                .hasLineCount(11)
                .endsWith("█".repeat(20) + " 100%\n")
                .doesNotContain("\r");
    }

    @Test
    void aBodyPastTheLimitIsRefusedBeforeAByteIsSent() throws IOException {
        Path file = folder.resolve("image.bin");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(1L << 32);
        }
        Call call = Call.run("send", "rfid:soh:sim", "updateFirmware", "--body", file.toString(), "--yes");

        assertThat(call.each("error")).containsExactly("invalidRequest");
        assertThat(call.out()).contains("32 MiB");
        assertThat(Simulator.soh("default").changes()).isEmpty();
    }

    @Test
    void aBodyIsADocumentOrTheDataBesideOtherArguments() throws IOException {
        Path document = Files.write(
                folder.resolve("config.json"), Saved.UTF_16_FROM_POWERSHELL.bytes(json("{\n'powerDbm': 17\n}\n")));
        Path data = Files.write(folder.resolve("data.bin"), new byte[] {0x12, 0x34});

        assertThat(Call.run("send", "rfid:mm:sim", "setConfig", "--body", document.toString())
                        .status())
                .isZero();
        assertThat(Call.run(
                                "send",
                                "rfid:mm:sim",
                                WRITE.replace(json(",'data':'ca fe'"), ""),
                                "--body",
                                data.toString())
                        .status())
                .isZero();
        assertThat(Call.run("send", "rfid:mm:sim", "getConfig").each("powerDbm"))
                .containsExactly(17);
        assertThat(Call.run("send", "rfid:mm:sim", READ).each("data")).containsExactly("1234");
    }

    @ParameterizedTest
    @EnumSource
    void anEmptyBodyIsNoDocumentThatChangesNothing(Saved saved) throws IOException {
        Path file = Files.write(folder.resolve("config.json"), saved.bytes("\n"));

        Call call = Call.run("send", "rfid:mm:sim", "setConfig", "--body", file.toString());

        assertThat(call.status()).isEqualTo(1);
        assertThat(call.out()).contains("config.json: it is empty");
    }

    @Test
    void nothingMoreIsSentOnceNobodyTakesTheResults() {
        Call call = Call.runUntilClosed(
                0, "Broken pipe", (READ + "\n" + WRITE).getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-");

        assertThat(call.status()).isEqualTo(1);
        assertThat(Simulator.mm("default").changes()).isEmpty();
    }

    @Test
    void aFileThatIsNoUnicodeTextIsRefusedWithTheFix() {
        assertThat(Call.feed(
                                json("{'operation':'setConfig','x':'Tür'}").getBytes(ISO_8859_1),
                                "send",
                                "rfid:mm:sim",
                                "--file",
                                "-")
                        .out())
                .contains("as UTF-8");
        assertThat(Call.feed("PK\3\4\0\0".getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-")
                        .err())
                .contains("no text");
    }
}

package io.github.camelrfid.cli.command.send;

import static io.github.camelrfid.cli.CliRun.NON_GS1_EPC;
import static io.github.camelrfid.cli.CliRun.PASSWORD;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static io.github.camelrfid.cli.CliRun.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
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

class SendCommandTest {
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
    void aRequestFileInAnyEncodingIsSentOverOneLink(FileEncoding encoding) throws IOException {
        Path file = Files.write(folder.resolve("requests"), encoding.encode(WRITE + "\n\n  \n" + READ + "\n"));
        CliRun run = CliRun.run("send", "rfid:mm:sim", "--file", file.toString());

        assertThat(run.status()).isZero();
        assertThat(run.fieldValues("data")).containsExactly(null, "CAFE");
        assertThat(run.err()).isEmpty();
        assertThat(Simulator.mm("default").totalLinks()).isEqualTo(1);
    }

    @Test
    void aResultRepeatsItsRequestIdAndAnErrorNamesOperationAndTag() {
        String requests =
                READ.replace("{", json("{'requestId':'a-1',")) + "\n" + KILL.replace("{", json("{'requestId':2,"));
        CliRun run = CliRun.runWithInput(requests.getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-");

        assertThat(run.fieldValues("requestId")).containsExactly("a-1", 2);
        assertThat(run.fieldValues("error")).containsExactly(null, "invalidRequest");
        assertThat(run.jsonLines().get(1)).containsEntry("operation", "kill").containsEntry("tagId", SGTIN);
        assertThat(run.out()).doesNotContain(PASSWORD);
    }

    @Test
    void continuesAfterEachKindOfFailure() {
        String requests = String.join(
                "\n",
                "not json",
                json("{'tagId':'00'}"),
                READ.replace("count", "cuont"),
                READ.replace(SGTIN, NON_GS1_EPC),
                READ.replace("user", "tid").replace(":2", ":200"),
                READ);
        CliRun run = CliRun.runWithInput(requests.getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.fieldValues("error"))
                .containsExactly("invalidRequest", "invalidRequest", "invalidRequest", "tagNotFound", "refused", null);
        assertThat(run.out()).contains("request on line 1", "line 2 names no operation", "Did you mean 'count'?");
        assertThat(run.jsonLines().get(4)).containsKeys("code", "meaning");
    }

    @Test
    void aRefusedConnectionFailsWithoutWaitingForLinkTimeout() throws IOException {
        int port;
        try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = unused.getLocalPort();
        }
        String uri = "rfid:mm:tcp:127.0.0.1:" + port + "?linkTimeout=1h";

        CliRun run = CliRun.run("send", uri, "info");

        assertThat(run.fieldValues("error")).containsExactly("readerUnavailable");
        assertThat(run.out()).contains("refused");
        assertThat(CliRun.run("check", uri).status()).isNotZero();
    }

    @Test
    void aMissingSerialPortFailsWithoutWaitingForLinkTimeout() {
        CliRun run = CliRun.run("send", "rfid:mm:serial:/dev/no-such-port?linkTimeout=1h", "info");

        assertThat(run.fieldValues("error")).containsExactly("readerUnavailable");
        assertThat(run.out()).contains("does not exist");
    }

    @Test
    void aReaderThatRefusesConnectionsAfterARestartIsWaitedFor() throws IOException {
        MmReader reader = new MmReader();
        TcpServer server = reader.serveTcp();
        Pipe pipe = Pipe.open();
        CliRun run = CliRun.start(
                Channels.newInputStream(pipe.source()),
                CliRun.FakeTerminal.NONE,
                "send",
                server.uri(),
                "--file",
                "-",
                "--yes");
        try (OutputStream requests = Channels.newOutputStream(pipe.sink())) {
            requests.write(json("{'operation':'restart'}\n").getBytes(UTF_8));
            CliRun.awaitUntil(() -> run.jsonLines().size() == 1);
            server.close();
            // Wait until the command "rfid send" has noticed the disconnect. Until then, it would send the next request
            // on the old connection, and that request would fail.
            await().during(Duration.ofMillis(700)).until(() -> reader.openLinks() == 0);
            requests.write(json("{'operation':'info'}\n").getBytes(UTF_8));
            await().during(Duration.ofMillis(700)).until(() -> run.jsonLines().size() == 1);
        }

        try (TcpServer again = reader.serveTcp(server.port())) {
            assertThat(run.status()).isZero();
            assertThat(run.jsonLines()).hasSize(2);
        }
    }

    @Test
    void eachLineOfAPipeIsAnsweredBeforeTheNextComes() throws IOException {
        Pipe pipe = Pipe.open();
        CliRun run = CliRun.start(
                Channels.newInputStream(pipe.source()),
                CliRun.FakeTerminal.NONE,
                "send",
                "rfid:soh:sim",
                "--file",
                "-");
        try (OutputStream requests = Channels.newOutputStream(pipe.sink())) {
            requests.write((WRITE + "\n").getBytes(UTF_8));
            CliRun.awaitUntil(() -> run.jsonLines().size() == 1);
            requests.write(json("{'operation':'info'\r").getBytes(UTF_8));
            CliRun.awaitUntil(() -> run.jsonLines().size() == 2);
            requests.write(("\n" + READ + "\n").getBytes(UTF_8));
            CliRun.awaitUntil(() -> run.jsonLines().size() == 3);
        }

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.fieldValues("data")).containsExactly(null, null, "CAFE");
    }

    @Test
    void anIrreversibleOperationNeedsYesEvenIfTheUriAllowsIt() {
        Gen2Tag tag = Gen2Tag.of(SGTIN).killPassword(PASSWORD);
        MmReader reader = Simulator.mm("default").clear().add(tag);

        for (String uri : List.of("rfid:mm:sim", "rfid:mm:sim?maxHarm=Irreversible")) {
            CliRun refused = CliRun.run("send", uri, KILL);
            assertThat(refused.fieldValues("error")).containsExactly("invalidRequest");
            assertThat(refused.out()).contains("kill is irreversible", "--yes").doesNotContain("maxHarm");
        }
        assertThat(reader.changes()).isEmpty();
        assertThat(CliRun.run("send", "rfid:mm:sim", KILL, "--yes").status()).isZero();
        assertThat(tag.isKilled()).isTrue();
    }

    @Test
    void argumentsCanMakeARequestNeedYes() {
        CliRun run = CliRun.run(
                "send",
                "rfid:rrhf:sim?allowUnaddressed=true",
                json("{'operation':'writeBlock','addressing':'unaddressed','block':0,'data':'00000000'}"));

        assertThat(run.out()).contains("--yes");
        assertThat(Simulator.rrhf("default").changes()).isEmpty();
    }

    @Test
    void yesDoesNotOverrideRestrictionsInTheUri() {
        assertThat(CliRun.run("send", "rfid:mm:sim?maxHarm=changes", KILL, "--yes")
                        .out())
                .contains("maxHarm=changes");
        assertThat(CliRun.run("send", "rfid:mm:sim?maxHarm=none", WRITE).out()).contains("maxHarm=none");
        assertThat(CliRun.run("send", "rfid:mm:sim?operation=read", WRITE, "--yes")
                        .out())
                .contains("may not choose");
        assertThat(Simulator.mm("default").changes()).isEmpty();
    }

    @Test
    void theOperationCanBeGivenAsAnArgumentOrInTheUri() {
        assertThat(CliRun.run("send", "rfid:mm:sim", "info").fieldValues("firmware"))
                .containsExactly("V1.00");
        assertThat(CliRun.run("send", "rfid:mm:sim?operation=info").fieldValues("firmware"))
                .containsExactly("V1.00");
    }

    @Test
    void aRequestThatHasLostItsQuotesGetsAHint() {
        CliRun run = CliRun.run("send", "rfid:mm:sim", "{operation:info}");

        assertThat(run.fieldValues("error")).containsExactly("invalidRequest");
        assertThat(run.err()).contains("no double quotes");
    }

    @Test
    void firmwareComesFromAFileAndShowsItsProgress() throws IOException {
        byte[] image = new byte[60_000];
        new Random(1).nextBytes(image);
        Path file = Files.write(folder.resolve("image.bin"), image);
        CliRun run = CliRun.run("send", "rfid:soh:sim", "updateFirmware", "--body", file.toString(), "--yes");

        assertThat(run.fieldValues("chunks")).containsExactly(24);
        assertThat(Simulator.soh("default").firmwareImage()).isEqualTo(image);
        assertThat(run.err())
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
        CliRun run = CliRun.run("send", "rfid:soh:sim", "updateFirmware", "--body", file.toString(), "--yes");

        assertThat(run.fieldValues("error")).containsExactly("invalidRequest");
        assertThat(run.out()).contains("32 MiB");
        assertThat(Simulator.soh("default").changes()).isEmpty();
    }

    @Test
    void aBodyIsEitherAConfigurationDocumentOrTheDataArgument() throws IOException {
        Path document = Files.write(
                folder.resolve("config.json"),
                FileEncoding.UTF_16_FROM_POWERSHELL.encode(json("{\n'powerDbm': 17\n}\n")));
        Path data = Files.write(folder.resolve("data.bin"), new byte[] {0x12, 0x34});

        assertThat(CliRun.run("send", "rfid:mm:sim", "setConfig", "--body", document.toString())
                        .status())
                .isZero();
        assertThat(CliRun.run(
                                "send",
                                "rfid:mm:sim",
                                WRITE.replace(json(",'data':'ca fe'"), ""),
                                "--body",
                                data.toString())
                        .status())
                .isZero();
        assertThat(CliRun.run("send", "rfid:mm:sim", "getConfig").fieldValues("powerDbm"))
                .containsExactly(17);
        assertThat(CliRun.run("send", "rfid:mm:sim", READ).fieldValues("data")).containsExactly("1234");
    }

    @ParameterizedTest
    @EnumSource
    void anEmptyBodyIsRejected(FileEncoding encoding) throws IOException {
        Path file = Files.write(folder.resolve("config.json"), encoding.encode("\n"));

        CliRun run = CliRun.run("send", "rfid:mm:sim", "setConfig", "--body", file.toString());

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("config.json: it is empty");
    }

    @Test
    void stopsSendingWhenStandardOutputIsClosed() {
        CliRun run = CliRun.runUntilClosed(
                0, "Broken pipe", (READ + "\n" + WRITE).getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-");

        assertThat(run.status()).isEqualTo(1);
        assertThat(Simulator.mm("default").changes()).isEmpty();
    }

    @Test
    void aFileThatIsNotUnicodeTextIsRejectedWithAHint() {
        assertThat(CliRun.runWithInput(
                                json("{'operation':'setConfig','x':'Tür'}").getBytes(ISO_8859_1),
                                "send",
                                "rfid:mm:sim",
                                "--file",
                                "-")
                        .out())
                .contains("as UTF-8");
        assertThat(CliRun.runWithInput("PK\3\4\0\0".getBytes(UTF_8), "send", "rfid:mm:sim", "--file", "-")
                        .err())
                .contains("contains binary data");
    }
}

package io.github.camelrfid.cli.command.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ServeCommandTest {
    @TempDir
    Path folder;

    @AfterEach
    void removeReaders() {
        Simulator.reset();
    }

    private String site(String outputs) throws IOException {
        String yaml = "http: {port: 0}\nreaders:\n  dock: rfid:mm:sim:serve?emit=presence\n" + outputs;
        return Files.writeString(folder.resolve("site.yaml"), yaml).toString();
    }

    @Test
    void checkAcceptsAValidFileAndNamesTheLineOfAMistake() throws IOException {
        CliRun valid = CliRun.run("serve", site("outputs: {archive: 'file:events'}"), "--check");
        assertThat(valid.status()).isZero();
        assertThat(valid.out()).contains("valid", "1 reader and 1 output");

        for (String flag : List.of("--check", "--verbose")) {
            CliRun invalid = CliRun.run("serve", site("  shelf: rfid:mm:sim?minRsi=-60"), flag);
            assertThat(invalid.status()).isEqualTo(2);
            assertThat(invalid.err()).contains("site.yaml, line 4: ", "Did you mean 'minRssi'?");
        }
        assertThat(folder.resolve("data")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "serve",
                "serve a.yaml --demo",
                "serve --demo --check",
                "serve a.yaml --port 1",
                "serve none.yaml"
            })
    void invalidArgumentsAreUsageErrors(String arguments) {
        CliRun run = CliRun.run(arguments.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).startsWith("rfid: ").hasLineCount(1);
    }

    @Test
    void refusedEventsAreListedAndReplayedWhileTheGatewayRunsAndNoSecretIsPrinted() throws IOException {
        Simulator.mm("serve").clear().add(Gen2Tag.of(CliRun.SGTIN));
        AtomicInteger status = new AtomicInteger(503);
        HttpServer hook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        hook.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                exchange.sendResponseHeaders(status.get(), 0);
                exchange.getResponseBody()
                        .write(exchange.getRequestURI().toString().getBytes(UTF_8));
            }
        });
        hook.start();
        Files.writeString(folder.resolve("path.txt"), "hunter22\n");
        String site =
                site("outputs:\n  erp: http://127.0.0.1:" + hook.getAddress().getPort() + "/{{file:path.txt}}");
        CliRun gateway = CliRun.start("serve", site, "--verbose");
        try (gateway) {
            CliRun.awaitUntil(() -> gateway.err().contains("cannot deliver"));
            status.set(422);
            CliRun.awaitUntil(() -> gateway.err().contains("set an event aside"));

            CliRun list = CliRun.run("replay", site, "erp", "--list");
            assertThat(list.fieldValues("reason")).containsExactly("HTTP 422 (/xxxxxx)");
            assertThat(list.out()).contains(CliRun.SGTIN);
            assertThat(CliRun.run("replay", site, "erp").status()).isEqualTo(1);
            assertThat(CliRun.run("replay", site, "epr").err()).contains("Did you mean 'erp'?");
            status.set(200);
            CliRun replay = CliRun.run("replay", site, "erp");
            assertThat(replay.status()).isZero();
            assertThat(replay.out()).contains("Delivered 1 event. Still set aside: 0.");
        } finally {
            hook.stop(0);
        }
        assertThat(gateway.status()).isZero();
        assertThat(gateway.err()).doesNotContain("hunter22", " ERROR ");
    }
}

package io.github.camelrfid.cli.command.commission;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.Rfid;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.MmReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code rfid commission} in a separate process, and kills that process while it changes a tag. */
@Tag("slow")
class CommissionKillTest {
    private static final int INVENTORY = 0x20;
    private static final int WRITE = 0x22;
    private static final String FACTORY_EPC = "E20000000000000000000000";

    @TempDir
    Path folder;

    private final MmReader reader = new MmReader();
    private volatile @Nullable Process job;

    @AfterEach
    void kill() {
        Process running = job;
        if (running != null) {
            running.destroyForcibly().onExit().join();
        }
    }

    private static String epcOf(Gen2Tag tag) {
        return tag.memory(Bank.EPC, 2, 6);
    }

    private static String epc(int serial) {
        return "3034257BF7194E40%08X".formatted(serial);
    }

    private int run(String uri) throws IOException, InterruptedException {
        Process started = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Rfid.class.getName(),
                        "commission",
                        uri,
                        "--file=" + folder.resolve("items.csv"),
                        "--prefix-length=7",
                        "--journal=" + folder.resolve("done.jsonl"))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        job = started;
        return started.waitFor();
    }

    @Test
    @Timeout(value = 3, unit = TimeUnit.MINUTES)
    void killsDuringWritesGiveNoEpcToTwoTags() throws Exception {
        List<Gen2Tag> tags = IntStream.range(0, 2)
                .mapToObj(n -> Gen2Tag.of(FACTORY_EPC).memory(Bank.TID, 0, "E280689420000000000001%02X".formatted(n)))
                .toList();
        Files.writeString(folder.resolve("items.csv"), "gtin,serial\n80614141123458,1\n80614141123458,2\n");
        try (var server = reader.serveTcp()) {
            // Kill the process when its write request arrives. The reader still executes the write afterwards.
            reader.onRequest(request -> {
                if (request.code() == WRITE) {
                    kill();
                }
            });
            for (Gen2Tag tag : tags) {
                reader.clear().add(tag);
                run(server.uri());
                CliRun.awaitUntil(() -> !epcOf(tag).equals(FACTORY_EPC));
            }
            assertThat(doneLines()).isEmpty();

            // Simulate an operator who puts the first tag back on the reader as soon as the journal lists the second
            // tag as done.
            reader.onRequest(request -> {
                if (request.code() == INVENTORY && doneLines().size() == 1) {
                    reader.clear().add(tags.get(0));
                }
            });
            assertThat(run(server.uri())).isZero();
        }

        assertThat(tags).map(CommissionKillTest::epcOf).containsExactly(epc(1), epc(2));
        assertThat(doneLines()).map(line -> line.get("tagId")).containsExactly(epc(2), epc(1));
        assertThat(reader.requests(WRITE)).hasSize(2);
    }

    private List<Map<String, Object>> doneLines() {
        try {
            return Files.readAllLines(folder.resolve("done.jsonl")).stream()
                    .map(Json::readObject)
                    .filter(line -> "done".equals(line.get("status")))
                    .toList();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}

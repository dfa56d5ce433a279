package io.github.camelrfid.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.benchmarks.load.LocalPostgreSql;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    @TempDir
    Path target;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void briefRunCountsEveryReadAndReportsEveryKey() throws IOException {
        assertThat(run("--brief")).as("%s", err).isZero();

        JsonNode results = results();
        List<String> keys = List.of(
                "readsVsNetty",
                "readsVsTunedNetty",
                "readsVsCeiling",
                "llrpReadsVsMm",
                "llrpDecodeVsLtk",
                "pollsVsBareSocket",
                "kafkaVsNetty",
                "batchedReadsVsNetty",
                "batchedKafkaVsNetty",
                "batchedKafkaVsAggregate",
                "spooledBatchedKafkaVsNetty",
                "hotTagBatchedVsSingle",
                "threeBacklogsReadsPerSecond",
                "fleetMedianVsNetty",
                "lightFleetMedianVsNetty",
                "spooledKafkaVsNetty",
                "fleetReaders",
                "fleetP99VsNetty",
                "presenceCostAtTenfoldTags",
                "pushBytesPerRead",
                "polledFleetThreads",
                "polledFleetHeapMegabytes",
                "polledFleetBackMillis",
                "epcDecodesPerSecond",
                "drainShareOfLine",
                "sitePresenceHeapMegabytes",
                "siteReadsHeapMegabytes",
                "watchFirstReadMillis");
        assertThat(keys)
                .allSatisfy(key ->
                        assertThat(results.required(key).doubleValue()).as(key).isPositive());
        assertThat(results.required("fleetReaders").asInt()).isEqualTo(RunProfile.BRIEF.readers());
        assertThat(results.required("siteReadsLost").asInt()).isZero();
        assertThat(results.required("fleetLost").asInt()).isZero();
        assertThat(results.has("soakEvents")).isFalse();
        assertThat(results.has("sqlBatchedVsSingle"))
                .isEqualTo(LocalPostgreSql.findPrograms().isPresent());
        assertThat(out.toString(UTF_8)).contains(keys).contains("polledFleetIdleCpuPercent");
    }

    @Test
    void soakRunsOnRequest() throws IOException {
        assertThat(run("--brief", "soak")).as("%s", err).isZero();

        assertThat(results().required("soakConnections").asInt()).isGreaterThan(8);
        assertThat(results().required("soakHeapMegabytes").doubleValue()).isPositive();
    }

    @Test
    void keySelectsItsBenchmark() throws IOException {
        assertThat(run("--brief", "watchFirstReadMillis")).isZero();

        assertThat(results().get("trials").fieldNames()).toIterable().containsExactly("watchFirstReadMillis");
    }

    @Test
    void unknownKeyIsRejectedWithListOfValidKeys() throws IOException {
        assertThat(run("readsVsNety")).isEqualTo(2);

        assertThat(err.toString(UTF_8)).contains("Unknown key or option: readsVsNety", "readsVsNetty");
    }

    /**
     * Runs the benchmarks with a fake {@code rfid} launcher script, because the real script would start a Maven build
     * inside this build.
     */
    private int run(String... args) throws IOException {
        Path launcher = Files.writeString(target.resolve("rfid"), "#!/bin/sh\necho '{\"tagId\":\"00\"}'\n");
        assumeTrue(launcher.toFile().setExecutable(true) && Files.exists(Path.of("/bin/sh")), "needs a POSIX shell");
        return new Main(target, launcher, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8))
                .run(List.of(args));
    }

    private JsonNode results() throws IOException {
        return new ObjectMapper().readTree(target.resolve("results.json").toFile());
    }
}

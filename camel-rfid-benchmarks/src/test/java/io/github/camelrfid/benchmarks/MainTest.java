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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @TempDir
    Path target;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    /**
     * Each test input is a list of result keys that one benchmark must report with a value above zero. The first key is
     * also the command-line argument that selects the benchmark.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "readsVsNetty readsVsTunedNetty readsVsCeiling batchedReadsVsNetty pushBytesPerRead",
                "llrpReadsVsMm",
                "llrpDecodeVsLtk",
                "pollsVsBareSocket",
                "kafkaVsNetty spooledKafkaVsNetty",
                "batchedKafkaVsNetty batchedKafkaVsAggregate spooledBatchedKafkaVsNetty",
                "hotTagBatchedVsSingle",
                "threeBacklogsReadsPerSecond",
                "presenceCostAtTenfoldTags",
                "epcDecodesPerSecond",
                "drainShareOfLine"
            })
    void briefRunCountsEveryReadAndReportsEveryKey(String keys) throws IOException {
        String[] expected = keys.split(" ", -1);

        runBriefly(expected[0], expected);
    }

    @Test
    void pushingFleetLosesNoRead() throws IOException {
        JsonNode results = runBriefly("fleetLost", "fleetMedianVsNetty", "lightFleetMedianVsNetty", "fleetP99VsNetty");

        assertThat(results.required("fleetReaders").asInt()).isEqualTo(BenchmarkSettings.BRIEF.readers());
        assertThat(results.required("fleetLost").asInt()).isZero();
    }

    @Test
    void polledFleetReportsItsResources() throws IOException {
        runBriefly("polledFleetThreads", "polledFleetThreads", "polledFleetHeapMegabytes", "polledFleetBackMillis");

        assertThat(out.toString(UTF_8)).contains("polledFleetIdleCpuPercent");
    }

    @Test
    void siteLosesNoRead() throws IOException {
        JsonNode results = runBriefly("siteReadsLost", "sitePresenceHeapMegabytes", "siteReadsHeapMegabytes");

        assertThat(results.required("siteReadsLost").asInt()).isZero();
    }

    @Test
    void sqlBenchmarkRunsIfPostgreSqlIsInstalled() throws IOException {
        assertThat(run("--brief", "sqlBatchedVsSingle")).as("%s", err).isZero();

        assertThat(results().has("sqlBatchedVsSingle"))
                .isEqualTo(LocalPostgreSql.findPrograms().isPresent());
    }

    private JsonNode runBriefly(String key, String... positiveResults) throws IOException {
        assertThat(run("--brief", key)).as("%s", err).isZero();
        JsonNode results = results();
        assertThat(positiveResults)
                .allSatisfy(result -> assertThat(results.required(result).doubleValue())
                        .as(result)
                        .isPositive());
        assertThat(out.toString(UTF_8)).contains(positiveResults);
        return results;
    }

    @Test
    void soakRunsOnlyOnRequest() throws IOException {
        assertThat(new SoakBenchmark(System.err).runsByDefault()).isFalse();
        assertThat(run("--brief", "soak")).as("%s", err).isZero();

        assertThat(results().required("soakConnections").asInt()).isGreaterThan(8);
        assertThat(results().required("soakHeapMegabytes").doubleValue()).isPositive();
    }

    @Test
    void keySelectsItsBenchmark() throws IOException {
        assertThat(run("--brief", "watchFirstReadMillis")).isZero();

        assertThat(results().get("trials").fieldNames()).toIterable().containsExactly("watchFirstReadMillis");
        assertThat(results().required("watchFirstReadMillis").doubleValue()).isPositive();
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

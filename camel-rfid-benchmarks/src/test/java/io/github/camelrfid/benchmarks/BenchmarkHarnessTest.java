package io.github.camelrfid.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.benchmarks.workload.WorkloadSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchmarkHarnessTest {
    @Test
    void variantsAlternateAndWarmUpIsDiscarded() throws Exception {
        AtomicInteger counter = new AtomicInteger();
        BenchmarkHarness.Trial<Integer> variant = counter::getAndIncrement;

        assertThat(BenchmarkHarness.interleave(BenchmarkSettings.FULL.withFewTrials(), List.of(variant, variant)))
                .containsExactly(List.of(3, 4, 7, 8, 11), List.of(2, 5, 6, 9, 10));
    }

    @Test
    void reportShowsMedianRatioAndMarksMissedTarget() {
        Samples ratio = new Samples(List.of(10.0, 90.0, 30.0)).dividedBy(new Samples(List.of(10.0, 10.0, 20.0)));

        String table = new BenchmarkReport(List.of(
                        Measurement.of("slow", ratio).atLeast(2),
                        Measurement.of("cheap", ratio).atMost(2)))
                .table();

        assertThat(table.replaceAll(" +", " "))
                .contains("| slow | 1.5 | 1 to 9 | at least 2: MISSED |", "| cheap | 1.5 | 1 to 9 | at most 2: met |");
    }

    @Test
    void extraReadFailsTheBenchmark(@TempDir Path folder) throws IOException {
        try (BenchmarkHarness harness = new BenchmarkHarness(BenchmarkSettings.BRIEF, folder, false)) {
            SaturationLoad load =
                    SaturationLoad.fromMemory(harness, WorkloadSpec.of("shelf", WorkloadSpec.Kind.TRACKER, 10));
            load.workload.feed(1);

            assertThatThrownBy(load::finish).hasMessageContaining("shelf was sent 0 reads, and 1 were counted");
        }
    }
}

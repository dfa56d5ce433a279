package io.github.camelrfid.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.benchmarks.workload.ResourceUsage;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SoakBenchmarkTest {
    @Test
    void steadyGrowthMissesTheTargets() {
        assertThat(missedKeys(minute -> minute / 5))
                .containsExactly("soakHeapGrowthMegabytes", "soakThreadGrowth", "soakOpenFileGrowth");
    }

    @Test
    void growthDuringTheWarmUpAndASinglePeakAreFlat() {
        assertThat(missedKeys(minute -> minute == 55 ? 100 : Math.min(minute, 10)))
                .isEmpty();
    }

    private static List<String> missedKeys(IntUnaryOperator levelAtMinute) {
        List<ResourceUsage> samples = IntStream.range(0, 60)
                .map(levelAtMinute)
                .mapToObj(level -> new ResourceUsage(0, 0, 0, 0, level, (long) level << 20, level))
                .toList();
        return SoakBenchmark.judge(samples).stream()
                .filter(Measurement::missesTarget)
                .map(Measurement::key)
                .toList();
    }
}

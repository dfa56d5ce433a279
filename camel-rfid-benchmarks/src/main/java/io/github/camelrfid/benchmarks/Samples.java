package io.github.camelrfid.benchmarks;

import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The values of one measurement, one from each trial. */
record Samples(List<Double> values) {
    static Samples of(double value) {
        return new Samples(List.of(value));
    }

    static <T> Samples of(List<T> trials, ToDoubleFunction<T> measure) {
        return new Samples(trials.stream().map(measure::applyAsDouble).toList());
    }

    /**
     * Divides each value by the value of {@code baseline} at the same index. The two trials ran at about the same time,
     * so a temporary slowdown of the machine affects both parts of the ratio.
     */
    Samples dividedBy(Samples baseline) {
        return new Samples(IntStream.range(0, values.size())
                .mapToObj(i -> values.get(i) / baseline.values.get(i))
                .toList());
    }

    double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    double min() {
        return Collections.min(values);
    }

    double max() {
        return Collections.max(values);
    }
}

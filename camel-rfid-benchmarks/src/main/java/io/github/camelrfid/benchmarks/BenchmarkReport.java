package io.github.camelrfid.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Formats the measurements of a run as a table and as JSON. */
record BenchmarkReport(List<Measurement> measurements) {
    private static final String ROW = "| %-36s | %12s | %-26s | %-22s |%n";
    private static final MathContext SHOWN = new MathContext(3);

    /** Returns a Markdown table in which the measurements that have a target come first. */
    String table() {
        StringBuilder table = new StringBuilder(ROW.formatted("Key", "Median", "Min to max", "Target"));
        table.append(ROW.formatted("---", "---:", "---", "---"));
        measurements.stream()
                .sorted(Comparator.comparing(measurement -> measurement.target() == null))
                .forEach(measurement -> table.append(ROW.formatted(
                        measurement.key(),
                        format(measurement.samples().median()),
                        spread(measurement.samples()),
                        verdict(measurement))));
        return table.toString();
    }

    private static String spread(Samples samples) {
        return samples.values().size() == 1 ? "" : format(samples.min()) + " to " + format(samples.max());
    }

    private static String verdict(Measurement measurement) {
        Measurement.Target target = measurement.target();
        return target == null
                ? ""
                : (target.isMinimum() ? "at least " : "at most ")
                        + format(target.bound())
                        + (measurement.missesTarget() ? ": MISSED" : ": met");
    }

    private static String format(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(SHOWN).stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    /**
     * Writes a JSON object with the median of each measurement, followed by the fields {@code missed} (the missed
     * targets), {@code trials} and {@code machine}.
     */
    void write(Path file) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        Map<String, List<Double>> trials = new LinkedHashMap<>();
        for (Measurement measurement : measurements) {
            double median = measurement.samples().median();
            json.put(measurement.key(), median == Math.rint(median) ? (Object) Math.round(median) : (Object) median);
            trials.put(measurement.key(), measurement.samples().values());
        }
        json.put(
                "missed",
                measurements.stream()
                        .filter(Measurement::missesTarget)
                        .map(Measurement::key)
                        .toList());
        json.put("trials", trials);
        json.put("machine", describeMachine());
        new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(file.toFile(), json);
    }

    static String describeMachine() {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return "%d cores, %d GB, %s %s, Java %s"
                .formatted(
                        system.getAvailableProcessors(),
                        system.getTotalMemorySize() >> 30,
                        system.getName(),
                        system.getArch(),
                        Runtime.version());
    }
}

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

/** The figures of a run, as a table and as JSON. */
record Report(List<Figure> figures) {
    private static final String ROW = "| %-32s | %12s | %-26s | %-22s |%n";
    private static final MathContext SHOWN = new MathContext(3);

    /** In Markdown, with the figures that have a target first. */
    String table() {
        StringBuilder table = new StringBuilder(ROW.formatted("Key", "Median", "Least to most", "Target"));
        table.append(ROW.formatted("---", "---:", "---", "---"));
        figures.stream()
                .sorted(Comparator.comparing(figure -> figure.target() == null))
                .forEach(figure -> table.append(ROW.formatted(
                        figure.key(), shown(figure.samples().median()), spread(figure.samples()), verdict(figure))));
        return table.toString();
    }

    private static String spread(Samples samples) {
        return samples.values().size() == 1 ? "" : shown(samples.least()) + " to " + shown(samples.most());
    }

    private static String verdict(Figure figure) {
        Figure.Target target = figure.target();
        return target == null
                ? ""
                : (target.isFloor() ? "at least " : "at most ")
                        + shown(target.bound())
                        + (figure.missed() ? ": MISSED" : ": met");
    }

    private static String shown(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(SHOWN).stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    /** Each key with its median, then {@code missed}, {@code trials} and {@code machine}. */
    void write(Path file) throws IOException {
        Map<String, Object> json = new LinkedHashMap<>();
        Map<String, List<Double>> trials = new LinkedHashMap<>();
        for (Figure figure : figures) {
            double median = figure.samples().median();
            json.put(figure.key(), median == Math.rint(median) ? (Object) Math.round(median) : (Object) median);
            trials.put(figure.key(), figure.samples().values());
        }
        json.put(
                "missed",
                figures.stream().filter(Figure::missed).map(Figure::key).toList());
        json.put("trials", trials);
        json.put("machine", machine());
        new ObjectMapper().writerWithDefaultPrettyPrinter().writeValue(file.toFile(), json);
    }

    static String machine() {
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

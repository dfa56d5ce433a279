package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.load.PushingStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.benchmarks.load.Timing;
import io.github.camelrfid.benchmarks.site.CountingWebhook;
import io.github.camelrfid.benchmarks.site.RfidServeProcess;
import io.github.camelrfid.benchmarks.site.SimulatedBrowsers;
import io.github.camelrfid.internal.text.Hex;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Measures whether {@code rfid serve} keeps up, in a 256 MB heap, with 200 readers that each push 100 reads a second.
 * The gateway sends its events to three outputs (a webhook, an SQLite database and a file), and five simulated browsers
 * show its web page. The benchmark runs once with presence events, and once with every read going to every output.
 */
final class GatewayBenchmark implements Benchmark {
    private static final int MAX_READERS = 200;
    private static final int HEAP_MEGABYTES = 256;
    private static final int PAGES = 5;
    private static final int OUTPUTS = 3;
    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int TAGS_PER_READER = 50;

    /** After this many reads, one of a reader's tags is replaced by a new tag. */
    private static final int READS_PER_NEW_TAG = 200;

    private static final int SERIALS_PER_READER = 10_000;

    @Override
    public List<String> keys() {
        return List.of("sitePresenceLost", "siteReadsLost");
    }

    @Override
    public List<Measurement> run(BenchmarkHarness harness) throws Exception {
        List<Measurement> measurements = new ArrayList<>(hold(harness, "presence", "sitePresence"));
        measurements.addAll(hold(harness, "reads", "siteReads"));
        return measurements;
    }

    private static List<Measurement> hold(BenchmarkHarness harness, String emit, String key) throws IOException {
        CountingWebhook webhook = harness.register(new CountingWebhook());
        List<PushingStubReader> readers = new ArrayList<>();
        StringBuilder yaml = new StringBuilder("""
                http: {port: 0}
                defaults: {source: push, emit: %s}
                outputs: {erp: '%s', stock: 'jdbc:sqlite:stock.db', archive: 'file:events'}
                readers:
                """.formatted(emit, webhook.url()));
        for (int i = 0; i < Math.min(MAX_READERS, harness.settings.readers()); i++) {
            readers.add(harness.register(PushingStubReader.open()));
            yaml.append("  reader-" + i + ": rfid:mm:tcp:127.0.0.1:"
                    + readers.get(i).port() + "\n");
        }
        Path directory = harness.createScratchDirectory();
        List<String> options = new ArrayList<>(harness.settings.jvmOptions());
        options.addAll(List.of("-XX:+UseSerialGC", "-Xmx" + HEAP_MEGABYTES + "m"));
        Path siteFile = Files.writeString(directory.resolve("site.yaml"), yaml);
        try (RfidServeProcess site = new RfidServeProcess(siteFile, options, directory.resolveSibling(key + ".log"));
                SimulatedBrowsers pages = new SimulatedBrowsers(site.url(), PAGES)) {
            Timing.await(
                    "all readers are up",
                    () -> pages.get("api/readers").findValuesAsText("state").stream()
                                    .filter("up"::equals)
                                    .count()
                            == readers.size());
            // The first quarter of all reads only warms up the JVM. The other three quarters are measured.
            long warmUp = harness.settings.holdDuration().toNanos() / PERIOD_NANOS / 3;
            long total = 4 * warmUp;
            pages.open(Hex.format(ReaderFrames.sgtin(0)));
            push(readers, 0, warmUp);
            pages.takeSlowestMillis();
            pages.takeFailures();
            Duration cpuBefore = site.cpuTime();
            long start = System.nanoTime();
            push(readers, warmUp, total);
            double seconds = Timing.secondsSince(start);
            double cpuPercent = site.cpuTime().minus(cpuBefore).toMillis() / 10.0 / seconds;
            long pushed = System.nanoTime();
            long sent = total * readers.size();
            Timing.await("the gateway has all reads", () -> pages.sum("api/readers", "reads") >= sent);
            // The minimum number of events that each output must deliver. With emit=reads, that is one for each read.
            // With presence events, it is one arrival for each tag that a reader starts with.
            long expected = emit.equals("reads") ? sent : readers.size() * Math.min(total, TAGS_PER_READER);
            // The number of deliveries to wait for. With emit=reads, it is known exactly. With presence events, it is
            // estimated as the events delivered so far plus the backlog. An event that was just delivered may be
            // counted in both, which makes the estimate too high. The wait below still ends: the readers have stopped,
            // so their tags depart, and those departure events make up the difference.
            long due = emit.equals("reads")
                    ? OUTPUTS * expected
                    : Math.max(
                            OUTPUTS * expected,
                            pages.sum("api/outputs", "delivered") + pages.sum("api/outputs", "backlog"));
            Timing.await(
                    "the outputs have caught up",
                    () -> pages.sum("api/outputs", "delivered") + pages.sum("api/outputs", "dropped") >= due);
            double lagSeconds = Timing.secondsSince(pushed);
            long missing = Math.max(0, expected - webhook.events());
            Timing.await("the pages have received events", () -> pages.streamedBytes() > 0);
            return List.of(
                    measure(key + "Lost", (double) missing + pages.sum("api/outputs", "dropped"))
                            .atMost(0),
                    measure(key + "ReadsPerSecond", (total - warmUp) * readers.size() / seconds)
                            .atLeast(readers.size() * 99),
                    measure(key + "LagSeconds", lagSeconds).atMost(2),
                    measure(key + "PageFailures", (double) pages.takeFailures()).atMost(0),
                    measure(key + "SlowestPageMillis", pages.takeSlowestMillis()),
                    measure(key + "CpuPercent", cpuPercent),
                    measure(key + "HeapMegabytes", site.heapMegabytesAfterGc()));
        }
    }

    /**
     * Makes every reader push the reads numbered {@code first} to {@code end - 1}, at an even rate. The tag in each
     * read is calculated from the read's number.
     */
    private static void push(List<PushingStubReader> readers, long first, long end) throws IOException {
        long start = System.nanoTime();
        for (long read = first; read < end; read++) {
            // Each reader cycles through its tags. Its first tag is never replaced, so that the simulated browsers can
            // request the chart of one tag for the whole run.
            long position = read % TAGS_PER_READER;
            long replacements = position == 0 ? 0 : (read / READS_PER_NEW_TAG + position) / TAGS_PER_READER;
            for (int reader = 0; reader < readers.size(); reader++) {
                Timing.waitUntil(start + (read - first) * PERIOD_NANOS + PERIOD_NANOS * reader / readers.size());
                int serial = reader * SERIALS_PER_READER + (int) (replacements * TAGS_PER_READER + position);
                readers.get(reader).push(ByteBuffer.wrap(ReaderFrames.mmPush(ReaderFrames.sgtin(serial))));
            }
        }
    }

    private static Measurement measure(String key, double value) {
        return Measurement.of(key, Samples.of(value));
    }
}

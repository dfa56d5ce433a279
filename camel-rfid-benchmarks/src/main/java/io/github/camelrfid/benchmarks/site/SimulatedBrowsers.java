package io.github.camelrfid.benchmarks.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.benchmarks.load.Timing;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAccumulator;

/**
 * Simulates browsers that show the gateway's web page, by sending the HTTP requests that the page sends. Each browser
 * also shows the chart of one tag's reads.
 */
public final class SimulatedBrowsers implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final URI url;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ScheduledExecutorService browsers;
    private final DoubleAccumulator slowestMillis = new DoubleAccumulator(Math::max, 0);
    private final AtomicLong failures = new AtomicLong();
    private final AtomicLong streamedBytes = new AtomicLong();
    private final int count;

    public SimulatedBrowsers(URI url, int count) {
        this.url = url;
        this.count = count;
        this.browsers = Executors.newScheduledThreadPool(count);
    }

    /** Opens the event streams, and begins to refresh each page once a second. */
    public void open(String chartedTag) {
        for (int page = 0; page < count; page++) {
            openStream();
            Future<?> unused = browsers.scheduleAtFixedRate(
                    () -> refresh(chartedTag), page * 1000L / count, 1000, TimeUnit.MILLISECONDS);
        }
    }

    /** Opens the stream of server-sent events, and reopens it when the gateway closes it, as a browser does. */
    private void openStream() {
        Future<?> unused = client.sendAsync(
                        HttpRequest.newBuilder(url.resolve("api/events?latest=50"))
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArrayConsumer(
                                chunk -> chunk.ifPresent(bytes -> streamedBytes.addAndGet(bytes.length))))
                .thenRun(() -> {
                    Future<?> unusedReopening = browsers.schedule(this::openStream, 1, TimeUnit.SECONDS);
                });
    }

    private void refresh(String chartedTag) {
        String chart = "api/tags/" + chartedTag;
        for (String path : List.of("api/status", "api/readers", "api/outputs", "api/tags?limit=25", chart, chart)) {
            long start = System.nanoTime();
            try {
                get(path);
            } catch (UncheckedIOException e) {
                failures.incrementAndGet();
            }
            slowestMillis.accumulate(Timing.secondsSince(start) * 1000);
        }
    }

    /** Requests {@code path} from the gateway, and returns the sum of all JSON fields named {@code field}. */
    public long sum(String path, String field) {
        return get(path).findValues(field).stream().mapToLong(JsonNode::asLong).sum();
    }

    public JsonNode get(String path) {
        try {
            HttpResponse<byte[]> reply = client.send(
                    HttpRequest.newBuilder(url.resolve(path))
                            .timeout(Duration.ofSeconds(30))
                            .build(),
                    HttpResponse.BodyHandlers.ofByteArray());
            if (reply.statusCode() != 200) {
                throw new IOException(path + " answered " + reply.statusCode());
            }
            return JSON.readTree(reply.body());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Returns the time of the slowest request since the last call. */
    public double takeSlowestMillis() {
        return slowestMillis.getThenReset();
    }

    /** Returns the number of failed requests since the last call. */
    public long takeFailures() {
        return failures.getAndSet(0);
    }

    public long streamedBytes() {
        return streamedBytes.get();
    }

    @Override
    public void close() {
        browsers.shutdownNow();
    }
}

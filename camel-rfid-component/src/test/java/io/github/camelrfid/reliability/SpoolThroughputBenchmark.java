package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.OperatingSystemMXBean;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.MmFrames;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.support.AsyncProcessorSupport;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Measures the throughput of pushed reads through the spool. The build skips this class; run it with
 * {@code -Dtest=SpoolThroughputBenchmark}.
 */
class SpoolThroughputBenchmark {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    /** The first set of test parameters only warms up the JVM. */
    @ParameterizedTest
    @CsvSource({"1000000,0", "1000000,0", "1,0", "1000000,5", "1000,5", "500,5", "100,5", "10,5"})
    void measuresReadsPerSecond(int tags, int lingerMillis) throws Exception {
        int reads = lingerMillis == 0 ? 1_000_000 : Math.min(1_000_000, tags * 1000);
        byte[][] chunks = IntStream.range(0, reads / 1000)
                .mapToObj(chunk -> {
                    ByteArrayOutputStream frames = new ByteArrayOutputStream();
                    IntStream.range(chunk * 1000, chunk * 1000 + 1000)
                            .forEach(n -> frames.writeBytes(MmFrames.reads(n % tags, n % tags + 1)));
                    return frames.toByteArray();
                })
                .toArray(byte[][]::new);
        MmReader reader = new MmReader().readContinuously(true);
        BatchingSink sink = fixture.closeAfterTest(new BatchingSink(reads, lingerMillis));
        fixture.consume(
                fixture.serveTcp(reader) + "?source=push&spoolDirectory=" + folder,
                route -> route.process(sink).stop());
        MmFrames.awaitPushSetup(reader);

        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long cpu = system.getProcessCpuTime();
        long start = System.nanoTime();
        Arrays.stream(chunks).forEach(reader::send);
        assertThat(sink.remaining.await(2, TimeUnit.MINUTES)).isTrue();
        System.out.printf(
                "SpoolThroughputBenchmark: %d tags, linger %d ms: %.0f reads a second, %.1f microseconds of CPU each%n",
                tags,
                lingerMillis,
                reads * 1e9 / (System.nanoTime() - start),
                (system.getProcessCpuTime() - cpu) / 1e3 / reads);
    }

    /** Completes exchanges in batches, as a Kafka producer does. */
    private static final class BatchingSink extends AsyncProcessorSupport implements AutoCloseable {
        final CountDownLatch remaining;
        private final boolean lingers;
        private final BlockingQueue<AsyncCallback> waiting = new LinkedBlockingQueue<>();
        private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();

        BatchingSink(int reads, int lingerMillis) {
            remaining = new CountDownLatch(reads);
            lingers = lingerMillis > 0;
            if (lingers) {
                Future<?> unused = sender.scheduleAtFixedRate(this::send, 0, lingerMillis, TimeUnit.MILLISECONDS);
            }
        }

        private void send() {
            List<AsyncCallback> batch = new ArrayList<>();
            waiting.drainTo(batch);
            for (AsyncCallback callback : batch) {
                callback.done(false);
                remaining.countDown();
            }
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            if (lingers) {
                waiting.add(callback);
            } else {
                callback.done(true);
                remaining.countDown();
            }
            return !lingers;
        }

        @Override
        public void close() {
            sender.shutdownNow();
        }
    }
}

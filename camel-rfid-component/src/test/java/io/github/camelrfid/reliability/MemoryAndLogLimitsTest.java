package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.ChildJvm;
import io.github.camelrfid.testing.MmFrames;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.health.HealthCheckAware;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks that memory use and log output are bounded. Each test runs the component in a JVM whose heap is too small for
 * an unbounded buffer.
 */
@Tag("slow")
class MemoryAndLogLimitsTest {
    private static final int MILLION = 1_000_000;
    private static final int CHUNK_BYTES = 50_000;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    /**
     * Returns random bytes, text, or the start of a frame that never ends. The endless frame makes a frame decoder
     * buffer the most bytes.
     */
    private static byte[] junk(int chunk, String frameStart, Random random) {
        byte[] junk = new byte[CHUNK_BYTES];
        if (chunk % 1000 < 900) {
            random.nextBytes(junk);
            return junk;
        }
        Arrays.fill(junk, (byte) '7');
        byte[] start = HexFormat.of().parseHex(frameStart);
        System.arraycopy(start, 0, junk, 0, chunk % 50 == 0 ? start.length : 0);
        return junk;
    }

    @ParameterizedTest
    @CsvSource({
        "soh,01464602," + CamelRfidExtension.OTHER_EPC,
        "mm,CCFFFF2005FF," + CamelRfidExtension.OTHER_EPC,
        "rrhf,FF1002," + CamelRfidExtension.ISO15693_UID
    })
    void twoHundredMegabytesOfJunkCauseNoMemoryExhaustionAndLittleLogging(
            String protocol, String frameStart, String tagId) throws Exception {
        SimulatedReader reader = Simulator.reader(protocol, "junk").clear();
        Random random = new Random(1);
        try (ChildJvm gateway = new ChildJvm(folder, 64, TagWatcher.class, fixture.serveTcp(reader), tagId)) {
            for (int chunk = 0; chunk < 200 * MILLION / CHUNK_BYTES; chunk++) {
                if (reader.openLinks() == 0) {
                    gateway.awaitUntil(() -> reader.openLinks() > 0);
                }
                reader.send(junk(chunk, frameStart, random));
            }
            reader.add(protocol.equals("rrhf") ? Iso15693Tag.icode(tagId) : Gen2Tag.of(tagId));
            gateway.awaitLine("seen");
            gateway.finish();
            assertThat(gateway.output())
                    .contains("not a valid frame")
                    .hasSizeLessThan(10_000)
                    .doesNotContain("\tat ");
            System.out.println("MemoryAndLogLimitsTest: " + protocol + " logged "
                    + gateway.output().length() + " bytes");
        }
    }

    /**
     * An application that reads from the URI in its first argument, and prints "seen" once it has read the tag whose id
     * is its second argument.
     */
    static final class TagWatcher {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext context = new DefaultCamelContext()) {
                AtomicBoolean seen = new AtomicBoolean();
                RouteBuilder.addRoutes(
                        context,
                        routes -> routes.from(arguments[0] + "?ids=" + arguments[1])
                                .process(exchange -> {
                                    if (!seen.getAndSet(true)) {
                                        System.out.println("seen");
                                    }
                                }));
                context.disableJMX();
                context.start();
                ChildJvm.awaitParent();
            }
        }
    }

    @Test
    void aMillionPushedReadsPassASlowRouteIn96Megabytes() throws Exception {
        MmReader reader = new MmReader().readContinuously(true);
        try (ChildJvm gateway = new ChildJvm(folder, 96, SlowRoute.class, fixture.serveTcp(reader))) {
            MmFrames.awaitPushSetup(reader);
            for (int from = 0; from < MILLION; from += 2000) {
                reader.send(MmFrames.reads(from, from + 2000));
            }
            assertThat(gateway.awaitLine("in order:")).isEqualTo("1000000");
            gateway.finish();
            assertThat(gateway.output()).doesNotContain("Dropped");
        }
    }

    /**
     * An application with a slow route. The route blocks on the first read until the component applies back pressure.
     * After that, it processes fewer than 200,000 reads per second.
     */
    static final class SlowRoute {
        public static void main(String[] arguments) throws Exception {
            try (CamelContext context = new DefaultCamelContext()) {
                int[] counts = new int[2];
                RouteBuilder.addRoutes(
                        context,
                        routes -> routes.from(arguments[0] + "?source=push").process(exchange -> {
                            if (counts[0] == 0) {
                                HealthCheckAware consumer =
                                        (HealthCheckAware) context.getRoute(exchange.getFromRouteId())
                                                .getConsumer();
                                CamelRfidExtension.awaitUntil(() -> Long.valueOf(1)
                                        .equals(consumer.getHealthCheck()
                                                .call()
                                                .getDetails()
                                                .get("rfid.holding")));
                            } else if (counts[0] % 200 == 0) {
                                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
                            }
                            byte[] id = exchange.getMessage()
                                    .getBody(TagEvent.class)
                                    .tagId()
                                    .bytes();
                            counts[1] += ByteBuffer.wrap(id).getInt(8) == counts[0] ? 1 : 0;
                            if (++counts[0] == MILLION) {
                                System.out.println("in order: " + counts[1]);
                            }
                        }));
                context.disableJMX();
                context.start();
                ChildJvm.awaitParent();
            }
        }
    }
}

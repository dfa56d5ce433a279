package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests a producer that shares its reader's link with consumers. */
@Tag("slow")
class ProducerWithConsumerTest {
    private static final int TAGS = 12;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final List<Gen2Tag> tags =
            IntStream.rangeClosed(1, TAGS).mapToObj(n -> Gen2Tag.of(epc(n))).toList();

    @ParameterizedTest
    @CsvSource({"SOH,inventory", "MM,inventory", "MM,push", "LLRP,inventory", "LLRP,push", "SOH,database"})
    void aRouteCanWriteToTheTagItJustReadWhileItsQueueIsFull(UhfProtocolFixture protocol, String source) {
        SimulatedReader reader = protocol.newReader(tags.toArray(Gen2Tag[]::new));
        reader.readContinuously(!source.equals("inventory"));
        String uri = protocol.serve(fixture, reader);

        EventCollector collector = fixture.consume(
                uri + "?delay=1&repeatAfter=1h&queueSize=" + TAGS + "&source=" + source,
                route -> route.setVariable("event")
                        .body()
                        .to(uri + "?operation=write&arg.bank=user&arg.data=CAFE")
                        .setBody()
                        .variable("event"));

        collector.awaitAtLeast(TAGS);
        assertThat(tags).map(tag -> tag.memory(Gen2Tag.Bank.USER, 0, 1)).containsOnly("CAFE");
        assertThat(reader.totalLinks()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"SOH,inventory", "MM,inventory", "MM,push", "LLRP,inventory", "LLRP,push"})
    void busyProducersAndABusyConsumerDoNotStarveEachOther(UhfProtocolFixture protocol, String source)
            throws Exception {
        SimulatedReader reader = protocol.newReader(tags.toArray(Gen2Tag[]::new));
        reader.readContinuously(source.equals("push"));
        String uri = protocol.serve(fixture, reader);
        EventCollector collector = fixture.consume(uri + "?delay=1&source=" + source);
        OperationClient client = OperationClient.allowingAll(fixture, uri);
        AtomicBoolean stop = new AtomicBoolean();
        AtomicIntegerArray writes = new AtomicIntegerArray(3);
        ExecutorService threads = Executors.newFixedThreadPool(writes.length());
        fixture.closeAfterTest(threads::shutdownNow);

        List<Future<?>> writers = new ArrayList<>();
        for (int i = 0; i < writes.length(); i++) {
            int writer = i;
            writers.add(threads.submit(() -> {
                while (!stop.get()) {
                    client.call(
                            "write",
                            "{'tagId':'%s','bank':'user','data':'%04X'}",
                            epc(writer + 1),
                            writes.incrementAndGet(writer) & 0xFFFF);
                }
            }));
        }
        awaitUntil(() -> writes.get(0) > 1);
        collector.clear();
        try {
            collector.awaitAtLeast(2 * TAGS);
            awaitUntil(() -> IntStream.range(0, writes.length()).allMatch(writer -> writes.get(writer) > 10));
        } finally {
            stop.set(true);
        }

        for (int writer = 0; writer < writes.length(); writer++) {
            writers.get(writer).get(60, TimeUnit.SECONDS);
            assertThat(tags.get(writer).memory(Gen2Tag.Bank.USER, 0, 2))
                    .isEqualTo("%04X0000".formatted(writes.get(writer) & 0xFFFF));
        }
    }
}

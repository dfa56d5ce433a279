package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.MmFrames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.camel.ProducerTemplate;

/**
 * A reader with injected faults pushes reads and receives commands between them. Some of the reads are corrupted or
 * truncated.
 */
final class PushFaultScenario extends FaultScenario {
    private static final int FIRST_CORRUPTED_EPC = 1_000_000_000;

    private final boolean spooled;
    private final ProducerTemplate template;
    private final String info;

    /** The undamaged reads that were sent on each link, in order. */
    private final Map<Long, List<String>> sent = new TreeMap<>();

    private final Set<String> betweenLinks = new HashSet<>();
    private int reads;
    private long damaged;

    PushFaultScenario(CamelRfidExtension fixture, String name, SimulatedReader reader, String spool, long seed) {
        super(name, reader.readContinuously(true), seed);
        String link = linkUri(fixture);
        spooled = !spool.isEmpty();
        template = fixture.context().createProducerTemplate();
        info = link + "&operation=info";
        injectFaults(0.03);
        if (reader instanceof LlrpReader) {
            // Damage some pushed frames. For an LLRP reader, the simulator always damages a frame in a way that ends
            // the connection. LLRP has no checksum, so the host would not notice subtler damage.
            reader.inject(
                    Fault.corrupt().onPushes().randomly(0.005, random.nextLong()),
                    Fault.truncate().onPushes().randomly(0.005, random.nextLong()),
                    Fault.split().onPushes().randomly(0.02, random.nextLong()));
        }
        consume(fixture, link + "&exceptionHandler=#drops&source=push" + spool, 0.02);
    }

    @Override
    void step() {
        CamelRfidExtension.awaitUntil(() -> reader.openLinks() > 0);
        for (int n = random.nextInt(10); n > 0; n--) {
            if (reader instanceof MmReader && random.nextInt(50) == 0) {
                byte[] frame = MmFrames.read(epc(FIRST_CORRUPTED_EPC + reads), 1, -55);
                frame[6 + random.nextInt(frame.length - 6)] ^= (byte) (1 << random.nextInt(8));
                reader.send(frame);
                damaged++;
            }
            if (reader instanceof MmReader && random.nextInt(20) == 0) {
                reader.send(MmFrames.truncatedRead(random));
                damaged++;
            }
            push();
        }
        Exception failure = template.send(info, exchange -> {}).getException();
        assertThat(failure == null || failure instanceof ReaderUnavailableException)
                .as("%s", failure)
                .isTrue();
    }

    private String push() {
        String id = epc(reads++);
        long link = reader.totalLinks();
        boolean open = reader.openLinks() > 0;
        reader.push(Gen2Tag.of(id));
        (open && link == reader.totalLinks() ? sent.computeIfAbsent(link, first -> new ArrayList<>()) : betweenLinks)
                .add(id);
        return id;
    }

    @Override
    long faultCount() {
        return super.faultCount() + damaged;
    }

    private boolean arrived(String id) {
        return completed.contains(id) || failed.contains(id);
    }

    @Override
    void verify(Map<String, Long> totals) {
        List<String> last = new CopyOnWriteArrayList<>();
        CamelRfidExtension.awaitUntil(() -> last.add(push()) && last.stream().anyMatch(completed::contains));
        CamelRfidExtension.awaitUntil(() -> !spooled || completed.containsAll(failed));
        sent.values().forEach(ids -> ids.removeAll(last));
        betweenLinks.removeAll(last);
        sent.forEach(
                (link, ids) -> assertThat(ids.stream().dropWhile(this::arrived).filter(this::arrived))
                        .as("reads of %s after a lost read on link %d", this, link)
                        .isEmpty());
        assertThat(completed)
                .as("tags of %s", this)
                .allMatch(id -> id.matches("\\d{24}") && id.compareTo(epc(reads)) < 0);
        List<String> all = Stream.concat(sent.values().stream().flatMap(List::stream), betweenLinks.stream())
                .toList();
        long lost = all.stream().filter(id -> !arrived(id)).count();
        assertThat(lost).as("lost by %s", this).isLessThan(all.size() / 2 + 10);
        addTotal(totals, "push: reads", all.size());
        addTotal(totals, "push: sent into a link that had ended", lost);
        addTotal(
                totals,
                "push: failed in a route without a spool",
                failed.stream().filter(id -> !completed.contains(id)).count());
    }
}

package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Records keep arriving in a tag database, also just before a removal. */
final class DatabaseFaultScenario extends FaultScenario {
    private static final int READ_DATABASE = 0x06;
    private static final int COUNT_DATABASE = 0x07;

    private final SohReader soh;
    private final boolean newestFirst;
    private final Semaphore requests = new Semaphore(0);

    /** The one loss that is allowed: what came just before a removal whose reply was lost. */
    private final Set<String> excused = new HashSet<>();

    private final List<String> history = new ArrayList<>();
    private final List<Integer> storedAt = new ArrayList<>();
    private final List<String> sinceRead = new ArrayList<>();
    private List<String> inLastRemoval = List.of();
    private long linkOfLastRemoval;
    private int stored;

    DatabaseFaultScenario(CamelRfidExtension fixture, String name, boolean newestFirst, String spool, long seed) {
        super(name, new SohReader().readContinuously(true).newestFirst(newestFirst), seed);
        this.soh = (SohReader) reader;
        this.newestFirst = newestFirst;
        injectFaults(0.02, Fault.truncate(), Fault.noise());
        reader.onRequest(this::before);
        consume(fixture, linkUri(fixture) + "&exceptionHandler=#drops&source=database&delay=5" + spool, 0.01);
    }

    private synchronized void before(Request request) {
        if (reader.openLinks() > 1) {
            // A real reader has one connection. The simulator would still serve an old one's request after a new one's.
            reader.disconnect();
        }
        List<Request> last = reader.requests();
        reader.clearRequests();
        boolean struck = last.stream().anyMatch(earlier -> earlier.fault().isPresent());
        // A probe shows a timeout, which a busy machine can cause without any fault.
        boolean probes = request.code() != READ_DATABASE && request.code() != COUNT_DATABASE;
        if (struck || probes || reader.totalLinks() != linkOfLastRemoval) {
            excused.addAll(inLastRemoval);
        }
        boolean reads = request.code() == READ_DATABASE && request.data().endsWith("00");
        for (int n = faultsStopped || soh.database().size() > 200 ? 0 : random.nextInt(reads ? 12 : 3); n > 0; n--) {
            sinceRead.add(epc(stored));
            storedAt.add(history.size());
            soh.store(Gen2Tag.of(epc(stored++)));
        }
        if (reads) {
            sinceRead.clear();
        }
        inLastRemoval = request.code() == READ_DATABASE && !reads && newestFirst ? unseenIn(request) : List.of();
        linkOfLastRemoval = reader.totalLinks();
        history.add("after %s on link %d: %02X %s, %d stored"
                .formatted(last, linkOfLastRemoval, request.code(), request.data(), stored));
        requests.release();
    }

    private List<String> unseenIn(Request removal) {
        List<String> held = soh.database();
        int count = Math.min(held.size(), Integer.parseInt(removal.data(), 0, 2, 16));
        return held.subList(held.size() - count, held.size()).stream()
                .filter(sinceRead::contains)
                .toList();
    }

    @Override
    void step() throws InterruptedException {
        assertThat(requests.tryAcquire(60, TimeUnit.SECONDS))
                .as("%s is still asked", this)
                .isTrue();
    }

    private synchronized List<String> missing() {
        return IntStream.range(0, stored)
                .mapToObj(FaultScenario::epc)
                .filter(id -> !completed.contains(id))
                .toList();
    }

    /** The requests around a record's arrival. */
    private String story(String id) {
        int at = storedAt.get(Integer.parseInt(id));
        return id + "\n" + String.join("\n", history.subList(Math.max(0, at - 6), Math.min(history.size(), at + 12)));
    }

    @Override
    void verify(Map<String, Long> totals) {
        CamelRfidExtension.awaitUntil(() -> soh.database().isEmpty());
        CamelRfidExtension.await().untilAsserted(() -> {
            synchronized (this) {
                assertThat(missing().stream()
                                .filter(id -> !excused.contains(id))
                                .map(this::story))
                        .as("lost by %s", this)
                        .isEmpty();
            }
        });
        assertThat(soh.overwritten()).isZero();
        assertThat(completed)
                .as("tags of %s", this)
                .allMatch(id -> id.matches("\\d{24}") && id.compareTo(epc(stored)) < 0);
        addTotal(totals, "database: records", stored);
        addTotal(totals, "database: delivered again", completions.get() - completed.size());
        addTotal(
                totals,
                "database: newest first, lost with a removal's reply",
                missing().size());
    }
}

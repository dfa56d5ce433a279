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

/**
 * Tests a consumer with {@code source=database} under injected faults. The reader keeps storing new reads during the
 * test, sometimes just before the component asks it to remove the delivered reads.
 */
final class DatabaseFaultScenario extends FaultScenario {
    private static final int READ_DATABASE = 0x06;
    private static final int COUNT_DATABASE = 0x07;

    private final SohReader soh;
    private final boolean newestFirst;
    private final Semaphore requests = new Semaphore(0);

    /**
     * The reads that the test allows the component to lose. The reader may store a new read just before it executes a
     * removal request, and so remove a read that the component has never fetched. That read then appears only in the
     * reply to the removal request. If a fault destroys the reply, the read is lost.
     */
    private final Set<String> allowedLosses = new HashSet<>();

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
        reader.onRequest(this::onRequest);
        consume(fixture, linkUri(fixture) + "&exceptionHandler=#drops&source=database&delay=5" + spool, 0.01);
    }

    private synchronized void onRequest(Request request) {
        if (reader.openLinks() > 1) {
            // Allow only one connection, as a real reader does. Otherwise the simulator could execute a request from
            // the old connection after a request from the new connection.
            reader.disconnect();
        }
        List<Request> last = reader.requests();
        reader.clearRequests();
        boolean hadFault = last.stream().anyMatch(earlier -> earlier.fault().isPresent());
        // If the reply to the last removal may have been lost, the reads in that reply may be lost too. The signs of a
        // lost reply are an injected fault, a new link, or a probe. A probe is the harmless query that the component
        // sends after a timeout. On a busy machine, a timeout can occur even without a fault.
        boolean isProbe = request.code() != READ_DATABASE && request.code() != COUNT_DATABASE;
        if (hadFault || isProbe || reader.totalLinks() != linkOfLastRemoval) {
            allowedLosses.addAll(inLastRemoval);
        }
        boolean isRead = request.code() == READ_DATABASE && request.data().endsWith("00");
        for (int n = faultsStopped || soh.database().size() > 200 ? 0 : random.nextInt(isRead ? 12 : 3); n > 0; n--) {
            sinceRead.add(epc(stored));
            storedAt.add(history.size());
            soh.store(Gen2Tag.of(epc(stored++)));
        }
        if (isRead) {
            sinceRead.clear();
        }
        inLastRemoval =
                request.code() == READ_DATABASE && !isRead && newestFirst ? unreadRecordsRemovedBy(request) : List.of();
        linkOfLastRemoval = reader.totalLinks();
        history.add("after %s on link %d: %02X %s, %d stored"
                .formatted(last, linkOfLastRemoval, request.code(), request.data(), stored));
        requests.release();
    }

    private List<String> unreadRecordsRemovedBy(Request removal) {
        List<String> records = soh.database();
        int count = Math.min(records.size(), Integer.parseInt(removal.data(), 0, 2, 16));
        return records.subList(records.size() - count, records.size()).stream()
                .filter(sinceRead::contains)
                .toList();
    }

    @Override
    void step() throws InterruptedException {
        assertThat(requests.tryAcquire(60, TimeUnit.SECONDS))
                .as("%s still receives requests", this)
                .isTrue();
    }

    private synchronized List<String> missing() {
        return IntStream.range(0, stored)
                .mapToObj(FaultScenario::epc)
                .filter(id -> !completed.contains(id))
                .toList();
    }

    /**
     * Returns the requests that the reader received shortly before and after it stored the read of this tag, for the
     * test's failure message.
     */
    private String historyAround(String id) {
        int at = storedAt.get(Integer.parseInt(id));
        return id + "\n" + String.join("\n", history.subList(Math.max(0, at - 6), Math.min(history.size(), at + 12)));
    }

    @Override
    void verify(Map<String, Long> totals) {
        CamelRfidExtension.awaitUntil(() -> soh.database().isEmpty());
        CamelRfidExtension.await().untilAsserted(() -> {
            synchronized (this) {
                assertThat(missing().stream()
                                .filter(id -> !allowedLosses.contains(id))
                                .map(this::historyAround))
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

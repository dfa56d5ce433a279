package io.github.camelrfid.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Checks that the histories of reads, events and read counts stay bounded and correct. */
class ReadAndEventHistoryTest {
    private static final TagId TAG = TagId.of(FakeSite.SGTIN);

    @Test
    void theOldestReadsAreForgotten() {
        SignalHistory history = new SignalHistory(1000);
        TagRead read = FakeSite.read(FakeSite.SGTIN, 1, -50);
        history.add("old", FakeSite.read("AAAA", 1, -50), 0);
        for (int time = 1; time <= SignalHistory.CAPACITY; time++) {
            history.add("dock", read, time);
        }

        assertThat(history.readsOf(TagId.of("AAAA"), 0, 10).samples()).isEmpty();
        assertThat(history.strongestOf(List.of(TagId.of("AAAA"), TAG, TAG))).containsOnlyKeys(TAG);
        assertThat(history.readsOf(TAG, Long.MAX_VALUE, 2).samples())
                .extracting(SignalHistory.Sample::epochMillis)
                .containsExactly(SignalHistory.CAPACITY - 1L, (long) SignalHistory.CAPACITY);
    }

    @Test
    void aTagsSignalIsItsStrongestReadOfItsLastSecond() {
        SignalHistory history = new SignalHistory(0);
        history.add("too early", FakeSite.read(FakeSite.SGTIN, 1, -30), 3999);
        history.add("near", FakeSite.read(FakeSite.SGTIN, 1, -45), 4000);
        history.add("without a signal", FakeSite.read(FakeSite.SGTIN, null, null), 4500);
        history.add("far", FakeSite.read(FakeSite.SGTIN, 2, -70), 5000);
        history.add("other", FakeSite.read("AAAA", 1, -20), 9000);

        assertThat(history.strongestOf(List.of(TAG, TagId.of("AAAA"))).values())
                .extracting(SignalHistory.Sample::reader)
                .containsExactlyInAnyOrder("near", "other");
    }

    @Test
    void aQueryNeverMixesUpReadsThatAreBeingOverwritten() {
        SignalHistory history = new SignalHistory(0);
        List<TagRead> reads = List.of(
                FakeSite.read(FakeSite.SGTIN, 1, -50), FakeSite.read("AAAA", 2, -60), FakeSite.read("BBBB", 3, -70));
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int time = 0; time < 8 * SignalHistory.CAPACITY; time++) {
                history.add("dock", reads.get(time % 3), time);
            }
        });

        do {
            assertThat(history.readsOf(TAG, 0, SignalHistory.CAPACITY).samples().stream()
                            .filter(sample -> sample.epochMillis() != sample.sequence() || sample.rssiDbm() != -50))
                    .isEmpty();
        } while (!writer.isDone());
        writer.join();
    }

    @Test
    void theReadsOfARoundCountTowardsTheEventLogsCapacity() {
        EventLog log = new EventLog(0);
        List<TagEvent> reads = Collections.nCopies(EventLog.CAPACITY / 4 - 1, FakeSite.readEvent(FakeSite.SGTIN));
        for (int n = 0; n < 10; n++) {
            log.add(TagRound.of(reads, false, "dock", Instant.EPOCH));
        }

        assertThat(log.read(0, 100).start()).isEqualTo(6);
        assertThat(log.read(0, 100).events()).hasSize(4);
    }

    @Test
    void theReadRateIsTheMeanOfTheLastFourSeconds() {
        AtomicLong nanos = new AtomicLong();
        ReadRates rates = new ReadRates(nanos::get);
        assertThat(rates.perSecond("dock")).isZero();
        for (long reads : new long[] {0, 1000, 1010, 1020, 1030, 1050}) {
            nanos.addAndGet(1_000_000_000);
            rates.sample(List.of(FakeSite.up("dock", reads)));
        }

        assertThat(rates.perSecond("dock")).isEqualTo(12.5);
        rates.sample(List.of(FakeSite.up("dock", 0)));
        assertThat(rates.perSecond("dock")).isZero();
    }
}

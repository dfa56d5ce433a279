package io.github.camelrfid.internal.reader;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests at which queue sizes and waiting times a {@link ReadBacklog} applies back pressure. The test controls the
 * clock.
 */
class ReadBacklogTest {
    private final AtomicLong nanos = new AtomicLong();
    private final AtomicBoolean full = new AtomicBoolean(true);
    private final ReadBacklog backlog = new ReadBacklog(nanos::get, full::get);
    private final List<String> handedOn = new ArrayList<>();

    private void add(String name, int count) {
        backlog.add(count, leaving -> handedOn.add(name + " to the leaving listener"), () -> handedOn.add(name));
    }

    @Test
    void onlyALongWaitStopsTheInventoryAndOnlyRoomStartsItAgain() {
        add("first", 1);
        add("second", 1);
        nanos.set(Duration.ofMillis(249).toNanos());
        backlog.release();
        assertThat(backlog.isCongested()).isFalse();

        nanos.set(Duration.ofMillis(250).toNanos());
        backlog.release();
        assertThat(backlog.isCongested()).isTrue();
        assertThat(handedOn).isEmpty();

        full.set(false);
        backlog.release();
        assertThat(backlog.isCongested()).isFalse();
        assertThat(handedOn).containsExactly("first", "second");
    }

    @Test
    void theBacklogFirstPausesTheLinkAndThenHandsOnItsOldestReads() {
        add("oldest", ReadBacklog.PAUSE_THRESHOLD - 1);
        assertThat(backlog.isFull()).isFalse();
        add("middle", ReadBacklog.MAX_READS - ReadBacklog.PAUSE_THRESHOLD + 1);
        assertThat(backlog.isFull()).isTrue();
        assertThat(handedOn).isEmpty();

        add("newest", 1);

        assertThat(handedOn).containsExactly("oldest");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aListenerThatLeavesGetsTheWaitingReads(boolean othersRemain) {
        add("waiting", 1);

        backlog.handOver(null, othersRemain);
        full.set(false);
        backlog.release();

        assertThat(handedOn).startsWith("waiting to the leaving listener").hasSize(othersRemain ? 2 : 1);
    }
}

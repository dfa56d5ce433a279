package io.github.camelrfid.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RepeatsTest {
    private static TagId id(int n) {
        return TagId.of(ByteBuffer.allocate(4).putInt(n).array());
    }

    @Test
    void aTagIsDueAgainAPauseAfterItsReportHoweverOftenItWasRead() {
        Repeats repeats = new Repeats(Duration.ofNanos(10));

        assertThat(LongStream.range(0, 25).filter(now -> repeats.due(id(1), now)))
                .containsExactly(0L, 10L, 20L);
    }

    @Test
    void oldTagsAreForgotten() {
        Repeats repeats = new Repeats(Duration.ofNanos(100));

        IntStream.range(0, 10_000).forEach(n -> repeats.due(id(n), n));

        assertThat(repeats.size()).isEqualTo(100);
    }

    @Test
    void pastItsLimitItRepeatsTheOldestEarly() {
        Repeats repeats = new Repeats(Duration.ofDays(1));

        IntStream.range(0, Repeats.MAX_TAGS + 5).forEach(n -> repeats.due(id(n), 0));

        assertThat(repeats.due(id(Repeats.MAX_TAGS), 0)).isFalse();
        assertThat(repeats.size()).isEqualTo(Repeats.MAX_TAGS);
        assertThat(repeats.due(id(0), 0)).isTrue();
    }
}

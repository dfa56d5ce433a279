package io.github.camelrfid.internal.delivery.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagId;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DuplicateReadFilterTest {
    private static TagId id(int n) {
        return TagId.of(ByteBuffer.allocate(4).putInt(n).array());
    }

    @Test
    void reportsATagOncePerIntervalHoweverOftenItIsRead() {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofNanos(10));

        assertThat(LongStream.range(0, 25).filter(now -> duplicates.tryReport(id(1), now)))
                .containsExactly(0L, 10L, 20L);
    }

    @Test
    void oldTagsAreForgotten() {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofNanos(100));

        IntStream.range(0, 10_000).forEach(n -> duplicates.tryReport(id(n), n));

        assertThat(duplicates.size()).isEqualTo(100);
    }

    @Test
    void forgetsTheOldestTagsEarlyAboveTheLimit() {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofDays(1));

        IntStream.range(0, DuplicateReadFilter.MAX_TAGS + 5).forEach(n -> duplicates.tryReport(id(n), 0));

        assertThat(duplicates.tryReport(id(DuplicateReadFilter.MAX_TAGS), 0)).isFalse();
        assertThat(duplicates.size()).isEqualTo(DuplicateReadFilter.MAX_TAGS);
        assertThat(duplicates.tryReport(id(0), 0)).isTrue();
    }
}

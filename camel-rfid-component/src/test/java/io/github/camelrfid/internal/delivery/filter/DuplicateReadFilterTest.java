package io.github.camelrfid.internal.delivery.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DuplicateReadFilterTest {
    private static final long LARGE_HEAP = 1L << 32;

    private static TagRead withTid(String tid) {
        return new TagRead(TagType.GEN2, id(1).tagId(), null, null, null, null, new TagRead.Details(null, tid));
    }

    private static TagRead id(int n) {
        return TagRead.of(
                TagType.GEN2, TagId.of(ByteBuffer.allocate(4).putInt(n).array()));
    }

    @Test
    void reportsATagOncePerIntervalHoweverOftenItIsRead() {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofNanos(10), false, LARGE_HEAP);

        assertThat(LongStream.range(0, 25).filter(now -> duplicates.tryReport(id(1), now)))
                .containsExactly(0L, 10L, 20L);
    }

    @Test
    void oldTagsAreForgotten() {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofNanos(100), false, LARGE_HEAP);

        IntStream.range(0, 10_000).forEach(n -> duplicates.tryReport(id(n), n));

        assertThat(duplicates.size()).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({"true, 3", "false, 1"})
    void tagsThatShareAnEpcAreToldApartOnlyByTid(boolean identifyByTid, int reported) {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofDays(1), identifyByTid, LARGE_HEAP);

        assertThat(Stream.of(withTid("E200"), withTid("E201"), id(1), withTid("E200"), id(1))
                        .filter(read -> duplicates.tryReport(read, 0)))
                .hasSize(reported);
    }

    @ParameterizedTest
    @CsvSource({"4294967296, 1000000", "1048576, 2048"})
    void forgetsTheOldestTagsEarlyAboveTheLimit(long heapBytes, int limit) {
        DuplicateReadFilter duplicates = new DuplicateReadFilter(Duration.ofDays(1), false, heapBytes);

        IntStream.range(0, limit + 5).forEach(n -> duplicates.tryReport(id(n), 0));

        assertThat(duplicates.tryReport(id(limit), 0)).isFalse();
        assertThat(duplicates.size()).isEqualTo(limit);
        assertThat(duplicates.tryReport(id(0), 0)).isTrue();
    }
}

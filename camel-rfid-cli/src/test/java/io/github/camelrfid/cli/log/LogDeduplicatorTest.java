package io.github.camelrfid.cli.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogDeduplicatorTest {
    private final AtomicLong nanos = new AtomicLong();
    private final LogDeduplicator deduplicator = new LogDeduplicator(nanos::get);

    @Test
    void aRepeatedMessageIsLoggedOncePerMinuteWithACount() {
        assertThat(filter("tag 30A1 is lost")).contains("tag 30A1 is lost");
        assertThat(filter("tag 30B2 is lost")).isEmpty();
        assertThat(filter("the disk is full")).isPresent();
        nanos.addAndGet(TimeUnit.MINUTES.toNanos(1));

        assertThat(filter("tag 30C3 is lost")).contains("tag 30C3 is lost (1 similar suppressed)");
        assertThat(deduplicator.drainSummaries()).isEmpty();
    }

    @Test
    void theNumberOfDistinctMessagesIsLimited() {
        assertThat(IntStream.rangeClosed(1, 100)
                        .mapToObj(n -> filter("x".repeat(n)))
                        .filter(Optional::isPresent))
                .hasSize(9);
        assertThat(deduplicator.drainSummaries()).singleElement().asString().startsWith("91 more");
    }

    private Optional<String> filter(String text) {
        return deduplicator.filter("logger", text, text);
    }
}

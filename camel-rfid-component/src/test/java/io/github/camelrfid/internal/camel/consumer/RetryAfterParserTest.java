package io.github.camelrfid.internal.camel.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryAfterParserTest {
    private static final Instant NOW = Instant.parse("2026-03-02T10:00:00Z");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "120 | 120",
                "' 7 ' | 7",
                "0 | 0",
                "-5 | 0",
                "1.5 | 0",
                "soon | 0",
                "'' | 0",
                "86400 | 3600",
                "99999999999999999999 | 3600",
                "Mon, 02 Mar 2026 10:00:30 GMT | 30",
                "Sun, 01 Mar 2026 10:00:00 GMT | 0"
            })
    void readsTheTextOfTheHttpHeader(String text, int seconds) {
        assertThat(RetryAfterParser.parse(text, NOW)).isEqualTo(Duration.ofSeconds(seconds));
    }

    @Test
    void readsDurationsAndNumbers() {
        assertThat(RetryAfterParser.parse(Duration.ofMillis(250), NOW)).hasMillis(250);
        assertThat(RetryAfterParser.parse(3, NOW)).hasSeconds(3);
    }

    @Test
    void anyTextGivesADelayOfAtMostAnHour() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            StringBuilder text =
                    new StringBuilder(random.nextBoolean() ? "Mon, 02 Mar 2026 10:00:30 GMT" : "9223372036854775807");
            for (int edits = random.nextInt(4); edits > 0; edits--) {
                text.setCharAt(
                        random.nextInt(text.length()), (char) (' ' + random.nextInt(random.nextBoolean() ? 27 : 2000)));
            }
            assertThat(RetryAfterParser.parse(text, NOW)).isBetween(Duration.ZERO, Duration.ofHours(1));
        }
    }
}

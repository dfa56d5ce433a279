package io.github.camelrfid.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.testing.LogCapture;
import org.junit.jupiter.api.Test;

class OutageLoggerTest {
    private static final long SECOND = 1_000_000_000L;

    private final OutageLogger log = new OutageLogger("reader dock");

    private void flap(int fromSecond, int toSecond) {
        for (long second = fromSecond; second < toSecond; second++) {
            log.onOffline("it hung up", second * SECOND);
            log.onOnline(second * SECOND + 1);
            log.onTick(second * SECOND + 2);
        }
    }

    @Test
    void flappingIsSummarisedOnceAMinuteAndItsEndIsLogged() {
        try (LogCapture logs = new LogCapture()) {
            flap(0, 70);
            log.onOffline("its power is off", 70 * SECOND);
            log.onTick(90 * SECOND);

            assertThat(logs.warningsAndErrors()).hasSize(6);
            assertThat(logs.warningsAndErrors().get(3)).contains("is flapping");
            assertThat(logs.warningsAndErrors().get(4)).contains("60 more outages");
            assertThat(logs.warningsAndErrors().get(5)).contains("7 more outages", "unavailable: its power is off");
        }
    }

    @Test
    void outagesFarApartAreEachLogged() {
        try (LogCapture logs = new LogCapture()) {
            for (int minute = 0; minute < 10; minute++) {
                log.onTick(minute * 60L * SECOND);
                flap(minute * 60, minute * 60 + 1);
            }

            assertThat(logs.warningsAndErrors())
                    .hasSize(10)
                    .allMatch(line -> line.contains("is unavailable: it hung up"));
        }
    }
}

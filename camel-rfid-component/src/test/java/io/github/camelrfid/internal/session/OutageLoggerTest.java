package io.github.camelrfid.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.testing.Logs;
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
        try (Logs logs = new Logs()) {
            flap(0, 70);
            log.onOffline("its power is off", 70 * SECOND);
            log.onTick(90 * SECOND);

            assertThat(logs.problems()).hasSize(6);
            assertThat(logs.problems().get(3)).contains("is flapping");
            assertThat(logs.problems().get(4)).contains("60 more outages");
            assertThat(logs.problems().get(5)).contains("7 more outages", "unavailable: its power is off");
        }
    }

    @Test
    void outagesFarApartAreEachLogged() {
        try (Logs logs = new Logs()) {
            for (int minute = 0; minute < 10; minute++) {
                log.onTick(minute * 60L * SECOND);
                flap(minute * 60, minute * 60 + 1);
            }

            assertThat(logs.problems()).hasSize(10).allMatch(line -> line.contains("is unavailable: it hung up"));
        }
    }
}

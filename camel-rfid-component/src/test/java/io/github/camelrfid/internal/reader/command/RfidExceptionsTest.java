package io.github.camelrfid.internal.reader.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.session.FailureReason;
import org.junit.jupiter.api.Test;

class RfidExceptionsTest {
    @Test
    void anAddedDetailKeepsTheTypeAndTheReason() {
        RfidException failure =
                FailureReason.MALFORMED_REPLY.attachTo(new ReaderUnavailableException("It failed"), "too short");

        RfidException detailed = RfidExceptions.withDetail(failure, "Two words were read");

        assertThat(detailed)
                .isInstanceOf(ReaderUnavailableException.class)
                .hasMessage("It failed. Two words were read")
                .hasNoCause();
        assertThat(FailureReason.MALFORMED_REPLY.findIn(detailed)).contains("too short");
        assertThat(FailureReason.EXCEEDS_MAX_HARM.findIn(detailed)).isEmpty();
    }
}

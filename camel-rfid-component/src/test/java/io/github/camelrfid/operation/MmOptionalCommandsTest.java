package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests the commands that only some mm models support. A reader does not reply to a command that it lacks. */
@Tag("slow")
class MmOptionalCommandsTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final MmReader reader = new MmReader();

    @Test
    void beepSendsItsTimesInTenthsOfASecond() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));

        assertThat(client.call("beep")).isEqualTo(Map.of("acknowledged", true));
        client.call("beep", "{'durationMillis':500,'pauseMillis':200,'repeats':3}");

        assertThatThrownBy(() -> client.call("beep", "{'durationMillis':150}"))
                .isInstanceOf(InvalidRequestException.class);
        assertThat(reader.requests(0xBC)).map(Request::data).containsExactly("010101", "050203");
    }

    @Test
    void anUnansweredBeepIsReportedAndNotRepeated() {
        reader.inject(Fault.drop().on(0xBC));

        assertThat(OperationClient.allowingAll(fixture, fixture.serveTcp(reader))
                        .call("beep"))
                .isEqualTo(Map.of("acknowledged", false));
        assertThat(reader.requests(0xBC)).hasSize(1);
    }

    /**
     * The endpoint's timeout is longer than the test may run, so the test fails if the driver ever waits for that
     * timeout.
     */
    @Test
    @Timeout(60)
    void aMissingSettingDoesNotCostATimeout() {
        reader.lacking(0x56, 0x87);
        OperationClient client =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=90s&linkTimeout=90s");

        assertThat(client.call("getConfig")).containsKey("usbMode").doesNotContainKeys("hopChannels", "textOutput");
        assertThat(reader.requests(0x87)).hasSize(2);
        assertThatThrownBy(() -> client.call("setConfig", "{'textOutput':{'enabled':false}}"))
                .isInstanceOf(RefusedException.class);
        assertThat(reader.requests(0x87)).hasSize(3);
    }

    @Test
    void aSettingThatWasMissingOnceIsRequestedAgain() {
        reader.inject(Fault.ignore().on(0x87).times(2));
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));

        assertThat(client.call("getConfig")).doesNotContainKey("textOutput");
        assertThat(client.call("getConfig")).containsKey("textOutput");
    }

    /**
     * A reader ignores a command that it does not support. To detect this early, the driver follows such a command with
     * a query that every model answers. Here a slow reader answers both. Each reply takes less than the timeout, but
     * the two together take longer, and setConfig must still succeed.
     */
    @Test
    void aReaderThatNeedsMostOfTheTimeoutForEachReplyIsConfigured() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=2s");
        client.call("info");
        reader.inject(Fault.delay(Duration.ofMillis(1300)).always());

        client.call("setConfig", "{'enabledAntennas':[1,2]}");

        assertThat(reader.changes()).map(Request::code).containsExactly(0x83);
    }

    @Test
    void getConfigReturnsAllSettingsOfASlowReader() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?timeout=5s");
        Map<String, Object> config = client.call("getConfig");
        reader.inject(Fault.delay(Duration.ofMillis(600)).on(0x56, 0x87).always());

        assertThat(client.call("getConfig")).isEqualTo(config);
    }
}

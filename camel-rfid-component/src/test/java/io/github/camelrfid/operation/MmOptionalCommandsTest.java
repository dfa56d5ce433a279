package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Commands that only some mm models have. A model ignores a command that it lacks. */
class MmOptionalCommandsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final MmReader reader = new MmReader();

    @Test
    void beepSendsItsTimesInTenthsOfASecond() {
        Desk desk = Desk.open(rig, rig.tcp(reader));

        assertThat(desk.ask("beep")).isEqualTo(Map.of("acknowledged", true));
        desk.ask("beep", "{'durationMillis':500,'pauseMillis':200,'repeats':3}");

        assertThatThrownBy(() -> desk.ask("beep", "{'durationMillis':150}"))
                .isInstanceOf(InvalidRequestException.class);
        assertThat(reader.requests(0xBC)).map(Request::data).containsExactly("010101", "050203");
    }

    @Test
    void anUnansweredBeepIsReportedAndNotRepeated() {
        reader.inject(Fault.drop().on(0xBC));

        assertThat(Desk.open(rig, rig.tcp(reader)).ask("beep")).isEqualTo(Map.of("acknowledged", false));
        assertThat(reader.requests(0xBC)).hasSize(1);
    }

    /** The endpoint's timeout is longer than the test may run, so one wait for that timeout fails the test. */
    @Test
    @Timeout(60)
    void aMissingSettingDoesNotCostATimeout() {
        reader.lacking(0x56, 0x87);
        Desk desk = Desk.open(rig, rig.tcp(reader) + "?timeout=90s&linkTimeout=90s");

        assertThat(desk.ask("getConfig")).containsKey("usbMode").doesNotContainKeys("hopChannels", "textOutput");
        assertThat(reader.requests(0x87)).hasSize(2);
        assertThatThrownBy(() -> desk.ask("setConfig", "{'textOutput':{'enabled':false}}"))
                .isInstanceOf(RefusedException.class);
        assertThat(reader.requests(0x87)).hasSize(3);
    }

    @Test
    void aSettingThatWasMissingOnceIsAskedForAgain() {
        reader.inject(Fault.ignore().on(0x87).times(2));
        Desk desk = Desk.open(rig, rig.tcp(reader));

        assertThat(desk.ask("getConfig")).doesNotContainKey("textOutput");
        assertThat(desk.ask("getConfig")).containsKey("textOutput");
    }

    /** The request and the probe together take longer than one timeout. */
    @Test
    void aReaderThatNeedsMostOfTheTimeoutForEachReplyIsConfigured() {
        Desk desk = Desk.open(rig, rig.tcp(reader) + "?timeout=2s");
        desk.ask("info");
        reader.inject(Fault.delay(Duration.ofMillis(1300)).always());

        desk.ask("setConfig", "{'enabledAntennas':[1,2]}");

        assertThat(reader.changes()).map(Request::code).containsExactly(0x83);
    }

    @Test
    void aSlowReaderKeepsAllItsSettings() {
        Desk desk = Desk.open(rig, rig.tcp(reader) + "?timeout=5s");
        Map<String, Object> config = desk.ask("getConfig");
        reader.inject(Fault.delay(Duration.ofMillis(600)).on(0x56, 0x87).always());

        assertThat(desk.ask("getConfig")).isEqualTo(config);
    }
}

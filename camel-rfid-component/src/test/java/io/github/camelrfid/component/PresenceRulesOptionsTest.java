package io.github.camelrfid.component;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Duration;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests which presence rules an endpoint's options select, and which combinations are refused. */
class PresenceRulesOptionsTest {
    private static final PresenceRules ADAPTIVE = PresenceRules.ADAPTIVE;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private PresenceRules rulesOf(String options) {
        RfidEndpoint endpoint =
                fixture.context().getEndpoint("rfid:soh:sim?emit=presence" + options, RfidEndpoint.class);
        return Objects.requireNonNull(endpoint.consumerSpec().presence()).rules();
    }

    private RfidConfiguration component() {
        return fixture.context().getComponent("rfid", RfidComponent.class).getConfiguration();
    }

    private static Duration seconds(int seconds) {
        return Duration.ofSeconds(seconds);
    }

    @Test
    void theRulesAdaptUnlessAnOptionIsSetEvenToItsDefault() {
        assertThat(rulesOf("")).isEqualTo(ADAPTIVE);
        assertThat(rulesOf("&departAfter=3s").maxDepartAfter()).isEqualTo(seconds(3));
        assertThat(rulesOf("&maxDepartAfter=8s")).isEqualTo(ADAPTIVE.withMaxDepartAfter(seconds(8)));
        assertThat(rulesOf("&maxDepartAfter=8s&departAfter=1s"))
                .isEqualTo(ADAPTIVE.withDepartAfter(seconds(1)).withMaxDepartAfter(seconds(8)));
        assertThat(rulesOf("&departAfter=3s&arriveAfterReads=1&moveMarginDb=6")).isEqualTo(PresenceRules.DEFAULT);
    }

    @Test
    void departAfterOnTheComponentKeepsItsFixedWait() {
        component().setDepartAfter(seconds(3));

        assertThat(rulesOf("").maxDepartAfter()).isEqualTo(seconds(3));
        assertThat(rulesOf("&maxDepartAfter=9s").maxDepartAfter()).isEqualTo(seconds(9));
    }

    @Test
    void maxDepartAfterOnTheComponentAppliesUnlessTheEndpointWaitsLonger() {
        component().setMaxDepartAfter(seconds(10));

        assertThat(rulesOf("&departAfter=5s").maxDepartAfter()).isEqualTo(seconds(10));
        assertThat(rulesOf("&departAfter=30s")).isEqualTo(ADAPTIVE.withDepartAfter(seconds(30)));
    }

    @Test
    void aTagInAReadersDatabaseArrivesAtItsFirstRead() {
        assertThat(rulesOf("&source=database")).isEqualTo(ADAPTIVE.withArriveAfterReads(1));
    }

    @Test
    void aGroupInWhichOnlySomeEndpointsSpellOutADefaultStartsWithAWarning() {
        fixture.consume("rfid:mm:sim:a?emit=presence&presenceGroup=site&departAfter=3s");
        fixture.consume("rfid:mm:sim:b?emit=presence&presenceGroup=site");

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("keeps the rules of its first endpoint");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mm:sim?emit=presence&presenceGroup=site&maxDepartAfter=9s | has maxDepartAfter=(not set), but this endpoint has 9s
            mm:sim?emit=passages&presenceGroup=site                   | has emit=presence, but this endpoint has passages
            mm:sim?emit=presence&maxDepartAfter=1s                    | maxDepartAfter must be
            mm:sim?maxDepartAfter=9s                                  | maxDepartAfter applies only with emit=presence
            mm:sim?presenceDirectory=tags                             | presenceDirectory applies only with emit=presence
            mm:sim?emit=presence&presenceDirectory=                   | presenceDirectory is empty
            mm:sim?emit=passages                                      | needs a zone on each side of the door
            mm:sim?emit=passages&zones=1:a,2:a                        | needs a zone on each side of the door
            mm:sim?emit=passages&zones=1:a,2:b&presenceDirectory=tags | not with emit=passages
            mm:sim?emit=passages&zones=1:a,2:b&moveMarginDb=3         | not with emit=passages
            mm:sim?emit=passages&zones=1:a,2:b&repeatAfter=1s         | cannot be combined with emit=passages
            soh:sim?emit=passages&zones=1:a,2:b&source=database       | have no times
            mm:sim?identifyBy=uid                                     | identifyBy
            soh:sim?emit=presence&identifyBy=tid                      | do not include the TID
            rrhf:sim?repeatAfter=1s&identifyBy=tid                    | do not include the TID
            """)
    void aSenselessCombinationIsRefusedAtStart(String uri, String message) {
        fixture.consume("rfid:mm:sim:first?emit=presence&presenceGroup=site");

        assertThatThrownBy(() -> fixture.consume("rfid:" + uri)).hasStackTraceContaining(message);
    }
}

package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code writeEpc} with GS1 identities. */
class Gs1WriteTest {
    private static final Epc EPC = Epc.sgtin("80614141123458", 7, "6789", 1);

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "llrp"})
    void aWrittenTagUriReadsBackAsTheSameIdentityWithAnIsoNumberedTagInTheField(String protocol) {
        String uri = fixture.serveTcp(InventorySourceTest.uhf(protocol)
                .add(
                        Gen2Tag.of(OTHER_EPC),
                        Gen2Tag.of(CamelRfidExtension.epc(1)).pcFlags(0x1A1)));

        OperationClient.allowingAll(fixture, uri)
                .send("writeEpc", Map.of("tagId", OTHER_EPC, "epc", requireNonNull(EPC.tagUri())));

        assertThat(fixture.consume(uri).awaitFirst(SGTIN).epc()).isEqualTo(EPC);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "llrp"})
    void anIsoNumberedTagAcceptsHexAndRejectsAGs1Identity(String protocol) {
        SimulatedReader reader =
                InventorySourceTest.uhf(protocol).add(Gen2Tag.of(OTHER_EPC).pcFlags(0x1A1));
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));

        for (Object identity : List.of(EPC, requireNonNull(EPC.tagUri()))) {
            assertThatThrownBy(() -> client.send("writeEpc", Map.of("tagId", OTHER_EPC, "epc", identity)))
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContainingAll("is ISO-numbered", SGTIN);
        }

        assertThat(reader.changes()).isEmpty();
        assertThat(client.send("writeEpc", Map.of("tagId", OTHER_EPC, "epc", SGTIN)))
                .containsEntry("tagId", SGTIN);
    }
}

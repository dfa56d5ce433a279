package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.OTHER;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Gs1WriteTest {
    private static final Epc EPC = Epc.sgtin("80614141123458", 7, "6789", 1);

    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void aTagUriReadsBackAsThatIdentityEvenBesideAnIsoNumberedTag(String protocol) {
        String uri = rig.tcp(InventoryTest.uhf(protocol)
                .add(Gen2Tag.of(OTHER), Gen2Tag.of(Rig.epc(1)).pcFlags(0x1A1)));

        Desk.open(rig, uri).send("writeEpc", Map.of("tagId", OTHER, "epc", requireNonNull(EPC.tagUri())));

        assertThat(rig.consume(uri).first(SGTIN).epc()).isEqualTo(EPC);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm"})
    void anIsoNumberedTagTakesHexButNoGs1Identity(String protocol) {
        SimulatedReader reader =
                InventoryTest.uhf(protocol).add(Gen2Tag.of(OTHER).pcFlags(0x1A1));
        Desk desk = Desk.open(rig, rig.tcp(reader));

        for (Object identity : List.of(EPC, requireNonNull(EPC.tagUri()))) {
            assertThatThrownBy(() -> desk.send("writeEpc", Map.of("tagId", OTHER, "epc", identity)))
                    .isInstanceOf(InvalidRequestException.class)
                    .hasMessageContainingAll("is ISO-numbered", SGTIN);
        }

        assertThat(reader.changes()).isEmpty();
        assertThat(desk.send("writeEpc", Map.of("tagId", OTHER, "epc", SGTIN))).containsEntry("tagId", SGTIN);
    }
}

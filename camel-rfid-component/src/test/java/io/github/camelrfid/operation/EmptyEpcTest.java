package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests {@code writeEpc} on a tag whose EPC is empty. */
@ParameterizedClass
@EnumSource(UhfProtocolFixture.class)
class EmptyEpcTest {
    private static final String WRITE_EPC = "{'tagId':'','epc':'" + SGTIN + "'}";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Parameter
    UhfProtocolFixture protocol;

    private final Gen2Tag blank = Gen2Tag.of("").pcFlags(0x0400);
    private SimulatedReader reader;
    private String uri;
    private OperationClient client;

    @BeforeEach
    void connect() {
        reader = protocol.newReader(blank);
        uri = protocol.serve(fixture, reader);
        client = OperationClient.allowingAll(fixture, uri + "?allowUnaddressed=true");
    }

    private void assertRefused(String reason) {
        assertThatThrownBy(() -> client.call("writeEpc", WRITE_EPC))
                .isInstanceOf(InvalidRequestException.class)
                .hasMessageContaining(reason);
        assertThat(reader.changes()).isEmpty();
    }

    @Test
    void aBlankTagThatIsAloneInTheFieldGetsItsEpc() {
        assertThat(client.call("writeEpc", WRITE_EPC))
                .isEqualTo(Map.of("tagId", SGTIN, "previousTagId", "", "verified", true));
        assertThat(blank.pc() + blank.id()).isEqualTo("3400" + SGTIN);
    }

    @Test
    void onlyWriteEpcAcceptsAnEmptyIdAndOnlyWithAllowUnaddressed() {
        assertThatThrownBy(() -> client.call("kill", "{'tagId':'','killPassword':'87654321'}"))
                .isInstanceOf(InvalidRequestException.class);
        client = OperationClient.allowingAll(fixture, uri);
        assertRefused("allowUnaddressed");
    }

    @Test
    void anotherTagThatAppearsOnlyInTheThirdInventoryPreventsTheWrite() {
        AtomicInteger rounds = new AtomicInteger();
        reader.onRequest(request -> {
            if (request.code() == protocol.inventoryCode && rounds.incrementAndGet() == 3) {
                reader.add(Gen2Tag.of(OTHER_EPC).rssiDbm(-80));
            }
        });

        assertRefused(OTHER_EPC + " is also in the field");
    }

    @Test
    void anotherTagThatTheMatchFilterHidesPreventsTheWrite() {
        reader.add(Gen2Tag.of(OTHER_EPC).rssiDbm(-80));
        if (protocol == UhfProtocolFixture.MM) {
            client.call("setMatch", "{'mode':'inventoryAndAccess','prefix':'0000'}");
        }

        assertRefused(OTHER_EPC + " is also in the field");
    }

    @Test
    void twoBlankTagsAreRefused() {
        reader.add(Gen2Tag.of("").pcFlags(0x0400));

        assertRefused("more than one such tag");
    }

    @Test
    void anEmptyFieldIsReported() {
        reader.clear();

        assertThatThrownBy(() -> client.call("writeEpc", WRITE_EPC))
                .isInstanceOf(TagNotFoundException.class)
                .hasMessageContaining("with an empty EPC");
    }
}

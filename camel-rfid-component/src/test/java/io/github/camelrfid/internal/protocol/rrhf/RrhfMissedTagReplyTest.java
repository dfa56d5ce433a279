package io.github.camelrfid.internal.protocol.rrhf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.RrhfReader.Variant;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs operations while the reader misses one reply from a tag that stays in the field, and therefore reports the
 * failure status FFFF.
 */
class RrhfMissedTagReplyTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RrhfFixture rrhf = new RrhfFixture();
    private final RrhfReader reader = rrhf.reader;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            E004015012345678 | read     | 'count':1,'readPassword':'00000000'
            E004015012345678 | write    | 'offset':4,'data':'CAFEF00D'
            E004015012345678 | write    | 'offset':4,'data':'0102030405060708'
            E004015012345678 | writeAfi | 'afi':'07'
            E3580128         | read     | 'offset':4,'count':2
            E3580128         | write    | 'offset':4,'data':'000102030405060708090A0B0C0D0E0F'
            04A1B2C3D4E580   | read     | 'offset':20,'count':8,'chip':'ntag213'
            04A1B2C3D4E580   | write    | 'offset':4,'data':'0102030405060708'
            """)
    void theResultIsTheSameWhicheverQueryIsMissed(String tagId, String operation, String arguments) {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        String body = "{'tagId':'" + tagId + "'," + arguments + "}";

        missEachQuery(client, operation, body);
        reader.variants(Variant.AUTHENTICATES_ONE_ACCESS, Variant.MISSES_EVERY_SECOND_CARD_INVENTORY);
        missEachQuery(client, operation, body, Fault.refuse().on(0x2001, 0x2004, 0x2006));
        if (!tagId.startsWith("E0")) {
            reader.clear().add(tagId.equals(rrhf.card.id()) ? rrhf.card : rrhf.ntag);
            missEachQuery(client, operation, body, Fault.refuse().on(0x2F02));
            missEachQuery(client, operation, body, Fault.refuse().on(0x2F02, 0x2001, 0x2004, 0x2006));
        }
    }

    /**
     * Checks that an operation still succeeds if the reader misses one reply from the tag. The operation is run
     * repeatedly: in the first run its first read-only request fails, in the second run its second, and so on. Every
     * run must give the same result.
     */
    private void missEachQuery(OperationClient client, String operation, String body, Fault... unsupported) {
        int[] queries = {
            0x1F01, 0x1002, 0x1006, 0x1009, 0x100E, 0x100F, 0x1106, 0x2F01, 0x2F02, 0x2002, 0x2004, 0x2101, 0x2102,
            0x2201
        };
        Runnable reset = () -> {
            reader.clearFaults();
            reader.clearRequests();
            Stream.of(unsupported).forEach(fault -> reader.inject(fault.always()));
        };
        reset.run();
        Map<String, Object> expected = client.call(operation, body);
        List<Integer> changes = RrhfFixture.codes(reader.changes());
        int requests = reader.requests().size();

        for (int position = 0; position < requests; position++) {
            reset.run();
            reader.inject(Fault.refuse().on(queries).after(position));

            assertThat(client.call(operation, body)).isEqualTo(expected);
            assertThat(RrhfFixture.codes(reader.changes())).isEqualTo(changes);
        }
        assertThat(reader.faultCount()).isPositive();
    }

    @Test
    void aCardThatOnlyTheInventorySelectsIsFoundAfterAMissedReply() {
        reader.variants(Variant.MISSES_EVERY_SECOND_CARD_INVENTORY).clear().add(rrhf.card);
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        client.call("inventoryCards");
        reader.inject(
                Fault.refuse().on(0x2F02).always(), Fault.refuse().on(0x2F01).after(1));

        assertThat(client.call("selectCard", "{'tagId':'%s'}", rrhf.card.id())).containsEntry("tagId", rrhf.card.id());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            E004015012345678 | write          | 'offset':4,'data':'%s' | 8  | 1F02 | 0
            E007000012345678 | writeTwoBlocks | 'block':4,'data':'%s'  | 8  | 1201 | 0
            E004015012345678 | permalock      | 'offset':4,'count':2   | 0  | 1008 | 1
            E3580128         | write          | 'offset':4,'data':'%s' | 32 | 2103 | 1
            04A1B2C3D4E580   | write          | 'offset':4,'data':'%s' | 8  | 2202 | 1
            """)
    void aRefusedChangeIsNotRepeatedAndMayBePartial(
            String tagId, String operation, String arguments, int bytes, String code, int accepted) {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
        reader.inject(Fault.refuse().on(Integer.parseInt(code, 16)).after(accepted));
        String body = "{'tagId':'" + tagId + "'," + arguments.replace("%s", RrhfFixture.bytes(bytes)) + "}";

        assertThatThrownBy(() -> client.call(operation, body))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("may be partly changed");
        assertThat(reader.requests(Integer.parseInt(code, 16))).hasSize(accepted + 1);
    }
}

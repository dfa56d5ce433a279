package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that a reader's settings can be copied to a second reader, which keeps its own device and network addresses.
 */
class PortableConfigTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private OperationClient client(SimulatedReader reader) {
        return OperationClient.allowingAll(fixture, fixture.serveTcp(reader));
    }

    @Test
    void aPortableDocumentCopiesTheSettingsAndKeepsTheAddresses() {
        OperationClient first = client(new SohReader().readerAddress(7));
        OperationClient second = client(new SohReader().readerAddress(8));
        first.call("setConfig", "{'powerDbm':17}");

        second.send("setConfig", first.call("getConfig", "{'portable':true}"));

        assertThat(second.call("getConfig")).containsEntry("powerDbm", 17).containsEntry("readerAddress", 8);
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void onlyTheAddressesAreOmitted(String protocol) {
        OperationClient client = OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim:portable");
        String addresses = ",?\"(readerAddress|ipAddress|macAddress|name)\":(\"[^\"]*\"|\\d+)";
        String full = Json.write(client.call("getConfig"));

        assertThat(full).containsPattern(addresses);
        assertThat(Json.write(client.call("getConfig", "{'portable':true}")))
                .isEqualTo(full.replaceAll(addresses, "").replace("{,", "{"));
    }

    @Test
    void aChangeOfTheReadersOwnAddressIsLogged() {
        OperationClient client = client(new SohReader().readerAddress(7));
        client.call("setConfig", "{'readerAddress':7}");
        assertThat(fixture.logs().warningsAndErrors()).isEmpty();

        client.call("setConfig", "{'readerAddress':9,'network':{'ipAddress':'192.168.1.77'}}");

        assertThat(fixture.logs().containing("portable=true"))
                .hasSize(2)
                .anyMatch(line -> line.contains("readerAddress") && line.contains("from 7 to 9"))
                .anyMatch(line -> line.contains("network.ipAddress") && line.contains("192.168.1.77"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void aResetOfTheAddressesIsLogged(String protocol) {
        OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim:reset").call("resetConfig");

        assertThat(fixture.logs().containing("are reset to their defaults")).hasSize(1);
    }
}

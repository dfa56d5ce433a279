package io.github.camelrfid.operation;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.simulator.Request;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the example of every soh, mm and llrp operation against the default simulated readers. */
class OperationExamplesTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @CsvSource({
        "llrp, 02 03 16 28",
        "soh, 06 07 08 18 19 1A 1C 1E 30 31 33 34 39 3D 3E E9 FE",
        "mm, 20 21 22 26 28 2A 2C 2D 34 40 42 50 51 52 53 54 55 56 57 58 59 5A 5B 81 82 83 84 85 87 BC BD D0 D2 D3 D6 D7"
    })
    void theExamplesSucceedAndReachEveryCommand(RfidProtocol protocol, String codes) {
        UhfProtocolFixture.shortenInventories(fixture);
        OperationClient client = OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim");
        SimulatedReader reader = Simulator.reader(protocol.name(), "default");
        Set<String> listed = new TreeSet<>();

        for (OperationInfo operation : protocol.operations()) {
            int before = reader.requests().size();
            operation.examples().forEach(example -> client.send(operation.name(), example));
            List<Request> sent =
                    reader.requests().subList(before, reader.requests().size());

            assertThat(sent.stream()
                            .map(request -> "%02X".formatted(request.code()))
                            .toList())
                    .as(operation.name())
                    .containsAll(operation.commands());
            assertThat(sent.stream().noneMatch(Request::change) || operation.harm() != Harm.NONE)
                    .as(operation.name() + " sends a change only if it declares harm")
                    .isTrue();
            listed.addAll(operation.commands());
        }

        assertThat(String.join(" ", listed)).isEqualTo(codes);
        assertThat(reader.malformedBytes()).isZero();
    }

    @ParameterizedTest
    @EnumSource(RfidProtocol.class)
    void everyOperationIsDocumentedAndExactlyThePasswordArgumentsAreSecret(RfidProtocol protocol) {
        assertThat(protocol.operations()).allSatisfy(operation -> {
            assertThat(operation.description()).endsWith(".");
            assertThat(operation.examples()).isNotEmpty();
            assertThat(operation.arguments()).allSatisfy(argument -> {
                assertThat(argument.description()).isNotBlank();
                assertThat(argument.secret())
                        .as(argument.name())
                        .isEqualTo(argument.name().matches(".*(Password|Secret)"));
            });
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "llrp"})
    void theExampleConfigInTheManualMatchesTheSimulator(String protocol) throws IOException {
        String page = Files.readString(Path.of("..", "docs", "readers", protocol + ".md"));
        String document = page.split("```json", -1)[1].split("```", -1)[0];
        OperationClient client = OperationClient.allowingAll(fixture, "rfid:" + protocol + ":sim");

        assertThat(client.send("setConfig", document)).isEqualTo(Map.of("changed", Map.of()));
        assertThat(client.call("getConfig"))
                .containsOnlyKeys(Json.readObject(document).keySet());
    }
}

package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.freePort;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the {@code config} option, which applies a JSON configuration to a reader on each connection. */
class ConfigOptionTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final MmReader reader = new MmReader().add(Gen2Tag.of(SGTIN));

    private String file(String json) throws IOException {
        return Files.writeString(folder.resolve("reader.json"), json.replace('\'', '"'))
                .toUri()
                .toString();
    }

    @Test
    void aReplacedReaderIsConfiguredAndAnAlreadyConfiguredReaderIsNotWritten() throws IOException {
        EventCollector collector = fixture.consume(
                fixture.serveTcp(reader) + "?source=push&config=" + file("{'workMode':'active','powerDbm':12}"));
        collector.awaitFirst(SGTIN);
        assertThat(reader.changes()).hasSize(3);

        reader.clearRequests();
        reader.disconnect();
        awaitUntil(
                () -> !reader.requests(0x50).isEmpty() && !reader.requests(0x34).isEmpty());
        assertThat(reader.changes()).isEmpty();

        reader.powerOff();
        reader.readContinuously(false).setting(0x50, "1A").add(Gen2Tag.of(OTHER_EPC));
        reader.powerOn();
        collector.awaitFirst(OTHER_EPC);
        assertThat(reader.setting(0x50)).isEqualTo("0C");
    }

    @Test
    void theConfigIsAppliedAgainAfterAReset() throws IOException {
        OperationClient client =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?config=" + file("{'powerDbm':12}"));

        client.call("resetConfig");

        assertThat(client.call("getConfig")).containsEntry("powerDbm", 12);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-8,false", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true", "UTF-32LE,true"})
    void theConfigFileMayUseAnyCommonEncodingAndNeedsNoScheme(Charset charset, boolean byteOrderMark)
            throws IOException {
        String text = (byteOrderMark ? "\uFEFF" : "")
                + "\r\n{\r\n\t\"operation\": \"setConfig\", \"powerDbm\": \"12\"\r\n}\r\n\r\n";
        Path path = Files.write(folder.resolve("my reader.json"), text.getBytes(charset));

        OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?config=RAW(" + path + ")")
                .call("info");

        assertThat(reader.setting(0x50)).isEqualTo("0C");
    }

    @Test
    void anInvalidConfigFileFailsTheStart() throws IOException {
        Map<String, String> faults = Map.of(
                "{'powerDbm':31}",
                "from 0 to 30",
                "{'wokMode':'active'}",
                "Did you mean 'workMode'",
                "{'powerDbm':12,\n,}",
                "line 2",
                "",
                "not a valid JSON",
                "{" + " ".repeat(1 << 20) + "}",
                "larger than 1 MiB");
        for (Map.Entry<String, String> fault : faults.entrySet()) {
            String uri = "rfid:mm:sim?config=" + file(fault.getKey());

            assertThatThrownBy(() -> fixture.context().getEndpoint(uri).createConsumer(exchange -> {}))
                    .hasMessageContainingAll("reader.json", fault.getValue());
        }
        assertThatThrownBy(() -> fixture.consume("rfid:mm:sim?config=absent.json"))
                .hasStackTraceContaining("cannot be read");
    }

    @Test
    void aConfigSharedBySeveralReadersMayNotSetAnIpAddress() throws IOException {
        String config = file("{'network':{'ipAddress':'10.0.0.7'}}");

        assertThatThrownBy(() -> fixture.consume("rfid:soh:listen:127.0.0.1:" + freePort() + "?config=" + config))
                .hasStackTraceContaining("'network.ipAddress' must be unique to each reader");
        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setConfig(config);
        assertThatThrownBy(() -> fixture.consume("rfid:soh:sim"))
                .hasStackTraceContaining("must be unique to each reader");

        fixture.consume("rfid:soh:sim:own?config=" + config);
        awaitUntil(() -> Simulator.soh("own").section(0).contains("0A000007"));
    }

    @Test
    void aReaderThatRefusesItsConfigIsStillRead() throws IOException {
        reader.inject(Fault.refuse().on(0x51).always());

        fixture.consume(fixture.serveTcp(reader) + "?delay=10&config=" + file("{'powerDbm':12}"))
                .awaitAtLeast(3);

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("Could not apply the option config", "powerDbm");
        assertThat(reader.changes()).hasSize(1);
    }

    @Test
    void aReaderThatIgnoresItsConfigIsStillRead() throws IOException {
        reader.lacking(0x51);

        fixture.consume(fixture.serveTcp(reader) + "?delay=10&timeout=300ms&config=" + file("{'powerDbm':12}"))
                .awaitFirst(SGTIN);

        assertThat(fixture.logs().containing("Could not apply the option config"))
                .isNotEmpty();
        assertThat(reader.requests(0x51)).hasSize(1);
    }

    @Test
    void aReaderThatNeverReportsAConfiguredSettingIsStillRead() throws IOException {
        reader.lacking(0x5A);

        fixture.consume(fixture.serveTcp(reader) + "?delay=10&timeout=500ms&config=" + file("{'hopping':true}"))
                .awaitFirst(SGTIN);

        assertThat(fixture.logs().containing("Could not apply the option config"))
                .isNotEmpty();
    }

    @Test
    void theRemainingSettingsAreAppliedAfterALostReply() throws IOException {
        reader.inject(Fault.drop().on(0x51));

        fixture.consume(fixture.serveTcp(reader) + "?source=push&timeout=1s&config="
                        + file("{'workMode':'active','powerDbm':12}"))
                .awaitFirst(SGTIN);

        assertThat(reader.requests(0x51)).hasSize(1);
        assertThat(reader.requests(0xD2)).hasSize(1);
    }
}

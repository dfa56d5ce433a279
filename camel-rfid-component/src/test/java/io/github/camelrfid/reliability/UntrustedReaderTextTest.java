package io.github.camelrfid.reliability;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that text from a reader cannot forge a log line, break JSON or send control characters to a terminal. */
class UntrustedReaderTextTest {
    private static final String CONTROL_TEXT = "\u001B[2J\r\nERROR \"\\\u009B\0";
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private static byte[] sohReply(int code, byte[] data) {
        String message = Hex.format(new byte[] {(byte) (data.length + 2), 0, (byte) code, 0}) + Hex.format(data);
        byte[] frame = ("\1FF\2" + message + "\3?\r").getBytes(US_ASCII);
        int xor = 0;
        for (int i = 0; i < frame.length - 2; i++) {
            xor ^= frame[i];
        }
        frame[frame.length - 2] = (byte) (xor == 1 || xor == 4 || xor == 13 ? xor + 1 : xor);
        return frame;
    }

    private void assertNoControlCharacters(OperationResult result) {
        assertThat(result.toString()).doesNotContainPattern(CONTROL);
        assertThat(Json.readObject(result.toString()).values())
                .allSatisfy(value -> assertThat(value.toString()).doesNotContainPattern(CONTROL));
        assertThat(fixture.logs().lines())
                .isNotEmpty()
                .allSatisfy(line -> assertThat(line).doesNotContainPattern(CONTROL));
    }

    private OperationResult info(SimulatedReader reader) {
        fixture.logs().enableTrace("io.github.camelrfid");
        return fixture.context()
                .createProducerTemplate()
                .requestBody(fixture.serveTcp(reader) + "?operation=info", null, OperationResult.class);
    }

    @Test
    void controlCharactersInTheFirmwareVersionAndSerialNumberAreEscaped() {
        SohReader reader = new SohReader();
        reader.inject(Fault.drop().on(0x34, 0xE9).always());
        reader.onRequest(request -> reader.send(sohReply(request.code(), CONTROL_TEXT.getBytes(ISO_8859_1))));
        OperationResult result = info(reader);
        assertThat(result.get("firmware")).asString().contains("\\u000D\\u000AERROR");
        assertThat(result.get("serialNumber")).asString().contains("\\u009B");
        assertNoControlCharacters(result);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soh", "mm", "rrhf"})
    void controlCharactersInAGatewayBannerAreEscapedInTheTraceLog(String protocol) {
        SimulatedReader reader = Simulator.reader(protocol, "banner");
        AtomicBoolean first = new AtomicBoolean(true);
        reader.onRequest(request ->
                reader.send(first.getAndSet(false) ? CONTROL_TEXT.repeat(20).getBytes(ISO_8859_1) : new byte[0]));
        assertNoControlCharacters(info(reader));
        assertThat(fixture.logs().containing("not a valid frame")).hasSize(1);
    }

    @Test
    void lineBreaksInNamesAreEscapedInHeaders() throws Exception {
        CompletableFuture<Map<String, Object>> headers = new CompletableFuture<>();
        RouteBuilder.addRoutes(
                fixture.context(),
                routes -> routes.from("rfid:mm:sim?emit=presence&readerName=a%0D%0Ab&zone=c%0Ad")
                        .process(exchange -> headers.complete(
                                new HashMap<>(exchange.getMessage().getHeaders()))));

        assertThat(headers.get(60, TimeUnit.SECONDS))
                .containsEntry("CamelRfidReader", "a\\u000D\\u000Ab")
                .containsEntry("rfidReader", "a\\u000D\\u000Ab")
                .containsEntry("CamelRfidZone", "c\\u000Ad");
    }

    @Test
    void aReaderNameWithControlCharactersPassesTheSpoolAsOneLineOfJson(@TempDir Path folder) {
        String name = CONTROL_TEXT + "\u2028\u202E'); DROP TABLE event; --";
        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setReaderName(name);
        TagEvent event = fixture.consume("rfid:mm:sim?spoolDirectory=" + folder).awaitFirst(CamelRfidExtension.SGTIN);
        assertThat(event.toJson()).doesNotContainPattern(CONTROL);
        assertThat(RfidEvent.fromJson(event.toJson()).reader()).isEqualTo(name);
        assertThat(fixture.logs().lines())
                .isNotEmpty()
                .allSatisfy(line -> assertThat(line).doesNotContainPattern(CONTROL));
    }
}

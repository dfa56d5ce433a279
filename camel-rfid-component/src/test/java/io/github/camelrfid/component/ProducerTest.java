package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.OTHER_EPC;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.freePort;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests how the producer builds a request from the message and the URI, enforces permissions, and returns its result.
 */
class ProducerTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @TempDir
    Path folder;

    private final Gen2Tag tag = Gen2Tag.of(SGTIN);
    private final SohReader reader = new SohReader().add(tag);
    private final TagEvent event =
            TagEvent.of(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3000, 1, -55, "E2801234"), "dock", Instant.now());

    private OperationClient client(String options) {
        return new OperationClient(fixture, fixture.serveTcp(reader) + "?readerName=dock&" + options);
    }

    private void assertRejectedWithoutSending(ThrowingCallable request, String... words) {
        reader.clearRequests();
        assertThatThrownBy(request).isInstanceOf(InvalidRequestException.class).hasMessageContainingAll(words);
        assertThat(reader.requests()).allMatch(probe -> probe.code() == 0x34);
    }

    @Test
    void argumentsComeFromAMapOrFromJsonInAnyBodyType() throws IOException {
        OperationClient client = client("operation=read");
        tag.memory(Gen2Tag.Bank.USER, 2, "CAFE");
        String json =
                "{\"tagId\": \"0x30 34-25:7b f7194e4000001a85\",\r\n \"bank\":\"User\",\"offset\":\"2\",\"count\":1.0}\r\n";
        Path file = Files.write(folder.resolve("request.json"), ("\uFEFF" + json).getBytes(UTF_16LE));

        for (Object body : List.of(
                Map.of("tagId", TagId.of(SGTIN), "bank", "user", "offset", 2L, "count", "0x01"),
                json,
                "\uFEFF" + json,
                json.getBytes(UTF_8),
                json.getBytes(UTF_16BE),
                new ByteArrayInputStream(json.getBytes(UTF_8)),
                new ObjectMapper().readTree(json),
                file.toFile())) {
            assertThat(client.send(null, body)).as(body.getClass().getName()).containsEntry("data", "CAFE");
        }
    }

    @Test
    void anEventInAnyFormSuppliesOnlyItsTagId() {
        OperationClient client = client("operation=write&arg.bank=user&arg.data=BEEF");
        OperationClient withoutData = client("operation=write&arg.bank=user");

        for (Object body :
                List.of(event, event.toMap(), event.toJson(), event.toJson().getBytes(UTF_8))) {
            tag.memory(Gen2Tag.Bank.USER, 0, "00000000");
            client.send(null, body);
            assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 2)).isEqualTo("BEEF0000");
            assertRejectedWithoutSending(() -> withoutData.send(null, body), "'data' is missing");
            assertThat(client("operation=info").send(null, body)).containsKey("firmware");
        }
    }

    @Test
    void aRouteMayAddArgumentsToAnEventsMap() {
        Map<String, Object> body = event.toMap();
        body.putAll(Map.of("bank", "user", "data", "F00D"));

        client("operation=write").send(null, body);

        assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 1)).isEqualTo("F00D");
    }

    @Test
    void aResultPassesItsTagIdOrConfigToTheNextOperation() {
        OperationClient client =
                OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?arg.bank=user&arg.data=BEEF");

        Map<String, Object> renamed = client.call("writeEpc", "{'tagId':'%s','epc':'%s'}", SGTIN, OTHER_EPC);

        assertThat(client.send("write", renamed)).containsEntry("tagId", OTHER_EPC);
        assertThat(client.send("setConfig", client.call("getConfig"))).isEqualTo(Map.of("changed", Map.of()));
        assertThat(client.send("inventory", client.call("info"))).containsKey("tags");
    }

    @Test
    void setConfigIgnoresAResultThatIsNotAConfig() {
        OperationClient client = OperationClient.allowingAll(fixture, fixture.serveTcp(reader) + "?arg.powerDbm=21");

        for (String earlier : List.of("info", "inventory", "setConfig")) {
            assertThat(client.send("setConfig", client.call(earlier))).containsKey("changed");
        }
        assertThat(client.call("getConfig")).containsEntry("powerDbm", 21);
        assertRejectedWithoutSending(
                () -> client.send("setConfig", new OperationResult(Map.of("workMode", "active"))), "'workMode'");
    }

    @Test
    void uriFiltersLimitTheTagsOfAnInventory() {
        reader.add(Gen2Tag.of(OTHER_EPC).rssiDbm(-90).antenna(2));

        for (String filter : List.of("minRssi=-80", "antennas=1", "ids=3034*")) {
            assertThat(client("operation=inventory&" + filter).send(null, null).toString())
                    .contains(SGTIN)
                    .doesNotContain(OTHER_EPC);
        }
        assertThat(client("operation=inventory").send(null, null).toString()).contains(SGTIN, OTHER_EPC);
    }

    @Test
    void uriArgumentsOverrideTheBodyButUriPasswordsAreOnlyDefaults() {
        tag.accessPassword("11223344").lock(Gen2Tag.Area.USER, Gen2Tag.Lock.LOCKED);
        OperationClient client = client("operation=write&arg.offset=5&accessPassword=11223344");
        Map<String, Object> body = new HashMap<>(Map.of("tagId", SGTIN, "bank", "user", "offset", 0, "data", "BEEF"));

        client.send(null, body);
        body.put("accessPassword", "99999999");

        assertThat(tag.memory(Gen2Tag.Bank.USER, 0, 6)).isEqualTo("0".repeat(20) + "BEEF");
        assertThatThrownBy(() -> client.send(null, body)).isInstanceOf(RefusedException.class);
    }

    @Test
    void aMessageChoosesOnlyAmongTheAllowedOperations() {
        OperationClient fixed = client("operation=info");
        OperationClient choice = client("operation=info&allowedOperations=inventory, getConfig");

        assertThat(fixed.send("info", "{\"operation\":\"info\"}")).containsKey("firmware");
        assertThat(choice.send(null, null)).containsKey("firmware");
        assertThat(choice.send("inventory", null)).containsKey("tags");
        assertThat(choice.send(null, Map.of("operation", "getConfig"))).containsKey("network");
        assertRejectedWithoutSending(() -> fixed.send("restart", null), "restart", "allowedOperations");
        assertRejectedWithoutSending(
                () -> fixed.send(null, Map.of("operation", "restart")), "restart", "allowedOperations");
        assertRejectedWithoutSending(() -> choice.send("restart", null), "inventory, getConfig");
        assertRejectedWithoutSending(
                () -> choice.send("inventory", Map.of("operation", "getConfig")), "but the body names");
        assertRejectedWithoutSending(() -> client("allowedOperations=*").send(null, null), "names no operation");
        assertRejectedWithoutSending(
                () -> client("allowedOperations=*").send("invetory", null), "Did you mean 'inventory'");
    }

    @Test
    void aMessageCannotGrantPermissions() {
        OperationClient client = client("operation=read&arg.tagId=" + SGTIN + "&arg.bank=reserved&arg.count=4");

        assertRejectedWithoutSending(
                () -> client.send(null, Map.of("revealSecrets", true)), "Unknown argument 'revealSecrets'");
        assertRejectedWithoutSending(
                () -> client.exchange(null, Map.of("revealSecrets", true, "CamelRfidRevealSecrets", true)),
                "revealSecrets=true in the URI");
    }

    @Test
    void maxHarmDependsOnTheArgumentsOfTheRequest() {
        reader.readContinuously(true);
        OperationClient limited = client("allowedOperations=*&maxHarm=changes");

        assertThat(limited.call("readDatabase")).containsKey("tags");
        assertThat(limited.call("setRadio", "{'on':true}")).isEmpty();
        assertRejectedWithoutSending(
                () -> limited.call("readDatabase", "{'remove':true}"), "irreversible", "maxHarm=changes");
        assertRejectedWithoutSending(() -> limited.call("raw", "{'code':'0x34'}"), "irreversible");
        assertRejectedWithoutSending(
                () -> client("allowedOperations=*&maxHarm=none").call("restart"), "changes something");
    }

    @Test
    void aBodyThatIsNotARequestIsRejected() {
        OperationClient client = client("operation=clearDatabase");

        assertRejectedWithoutSending(
                () -> client.send(null, "{\"accessPassword\":1A2B3C4D}"), "not a valid JSON", "line 1");
        assertRejectedWithoutSending(() -> client.send(null, "[]"), "JSON object");
        assertRejectedWithoutSending(() -> client.send(null, Duration.ZERO), "java.time.Duration");
        assertRejectedWithoutSending(
                () -> client.send(null, folder.resolve("absent").toFile()), "reading it failed");
        assertRejectedWithoutSending(() -> client.send(null, " ".repeat((1 << 20) + 1)), "larger than 1 MiB");
        assertRejectedWithoutSending(
                () -> client.send(null, new InputStream() {
                    @Override
                    public int read() {
                        return ' ';
                    }
                }),
                "larger than 1 MiB");
    }

    @Test
    void aResultIsAReadOnlyMapThatConvertsToItsJson() {
        Message message = client("allowedOperations=read")
                .exchange(Map.of("tagId", SGTIN, "bank", "user", "count", 1), Map.of(RfidConstants.OPERATION, "read"));
        String json = "{\"tagId\":\"" + SGTIN + "\",\"data\":\"0000\"}";

        assertThat(message.getBody(String.class)).isEqualTo(json);
        assertThat(message.getBody(byte[].class)).asString(UTF_8).isEqualTo(json);
        assertThat(message.getBody(InputStream.class)).hasContent(json);
        assertThatThrownBy(() -> message.getBody(Map.class).clear()).isInstanceOf(UnsupportedOperationException.class);
        assertThat(message.getHeaders())
                .containsEntry("CamelJmsMessageType", "Text")
                .containsEntry("rfidReader", "dock")
                .containsEntry("rfidType", "result")
                .containsEntry(RfidConstants.TAG_ID, SGTIN)
                .doesNotContainKey(RfidConstants.OPERATION);
    }

    @Test
    void onExceptionSelectsAFailureByItsKind() throws Exception {
        String uri = fixture.serveTcp(reader) + "?operation=read&arg.bank=tid&arg.count=1";
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.onException(TagNotFoundException.class)
                    .handled(true)
                    .setBody()
                    .constant("gone");
            builder.onException(RfidException.class).handled(true).setBody().simple("${exception.error}");
            builder.from("direct:read").to(uri);
        });
        ProducerTemplate template = fixture.closeAfterTest(fixture.context().createProducerTemplate());

        assertThat(template.requestBody("direct:read", Map.of("tagId", OTHER_EPC)))
                .isEqualTo("gone");
        assertThat(template.requestBody("direct:read", Map.of("tagId", "ABC"))).isEqualTo("invalidRequest");
        assertThat(template.requestBody("direct:read", Map.of("tagId", SGTIN, "offset", 99)))
                .isEqualTo("refused");
    }

    @Test
    void aProducerStartsWhileItsReaderIsOfflineAndConnectsLater() throws Exception {
        String uri = fixture.serveTcp(reader) + "?operation=info&linkTimeout=200ms";
        reader.powerOff();
        RouteBuilder.addRoutes(
                fixture.context(), builder -> builder.from("direct:in").to(uri));

        assertThatThrownBy(() -> new OperationClient(fixture, "direct:in").send(null, null))
                .isInstanceOf(ReaderUnavailableException.class);
        reader.powerOn();
        awaitUntil(() -> reader.openLinks() == 1);
    }

    @Test
    void aProducerSelectsAReaderOnAListeningPortByName() {
        int port = freePort();
        fixture.closeAfterTest(reader.dial(port));

        OperationClient client = new OperationClient(
                fixture, "rfid:soh:listen:127.0.0.1:" + port + "?operation=inventory&readerName=127.0.0.1");

        assertThat(client.send(null, null).toString()).contains(SGTIN, "\"reader\":\"127.0.0.1\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    soh:sim                                           | needs the option operation
                    soh:sim?operation=wirte                           | Did you mean 'write'
                    soh:sim?operation=lock                            | no operation 'lock'
                    mm:sim?allowedOperations=read,updateFirmware      | no operation 'updateFirmware'
                    mm:sim?operation=read&arg.bnak=user               | Did you mean 'bank'
                    mm:sim?operation=read&arg.offset=256              | from 0 to 255
                    mm:sim?operation=read&accessPassword=1A2B3C       | 8 digits
                    mm:sim?operation=read&maxHarm=some                | none, changes, irreversible
                    mm:listen:127.0.0.1:4001?operation=info           | needs readerName
                    """)
    void anInvalidUriIsRejectedAtStartup(String uri, String words) {
        assertThatThrownBy(() -> fixture.context().getEndpoint("rfid:" + uri).createProducer())
                .hasMessageContaining(words)
                .hasMessageNotContaining("1A2B3C");
    }
}

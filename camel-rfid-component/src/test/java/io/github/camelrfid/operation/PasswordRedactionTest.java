package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidComponent;
import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.OperationClient;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checks that no password appears in a TRACE log, an exception or a result. */
class PasswordRedactionTest {
    private static final String ACCESS = "A1B2C3D4";
    private static final String KILL = "5E6F7A8B";
    private static final String WRONG = "9C0D1E2F";
    private static final String EXTRA = "DEC0ADDE";
    private static final String MARK = "FACE";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final List<String> output = new ArrayList<>();

    private void attempt(OperationClient client, String operation, String arguments) {
        try {
            output.add(client.call(operation, arguments.replace("TAG", "'tagId':'" + SGTIN + "'"))
                    .toString());
        } catch (RfidException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            output.add(trace.toString());
        }
    }

    /** Returns the secret as plain hex, as traced bytes, as soh's ASCII encoding, and as a printed array. */
    private static List<String> formsOf(String secret) {
        HexFormat spaced = HexFormat.ofDelimiter(" ").withUpperCase();
        return List.of(
                secret,
                spaced.formatHex(HexFormat.of().parseHex(secret)),
                spaced.formatHex(secret.getBytes(US_ASCII)),
                Arrays.toString(HexFormat.of().parseHex(secret)).replaceAll("[\\[\\]]", ""));
    }

    private void assertNotRevealed(String... secrets) {
        String all =
                String.join("\n", output) + String.join("\n", fixture.logs().lines());
        for (String secret : secrets) {
            assertThat(formsOf(secret))
                    .allSatisfy(form -> assertThat(all.lines())
                            .noneMatch(line -> line.toUpperCase(Locale.ROOT).contains(form)));
        }
    }

    @ParameterizedTest
    @EnumSource(UhfProtocolFixture.class)
    void noPasswordAppearsInLogsExceptionsOrResults(UhfProtocolFixture protocol) {
        Gen2Tag tag = Gen2Tag.of(SGTIN).lock(Area.USER, Gen2Tag.Lock.LOCKED);
        SimulatedReader reader = protocol.newReader(tag);
        String uri = protocol.serve(fixture, reader) + "?timeout=1s";
        fixture.logs().enableTrace("io.github.camelrfid");
        fixture.logs().enableTrace("org.apache.camel");
        OperationClient client = OperationClient.allowingAll(fixture, uri);

        attempt(client, "setPassword", "{TAG,'newAccessPassword':'" + ACCESS + "','newKillPassword':'" + KILL + "'}");
        OperationClient.allowingAll(fixture, uri + "&revealSecrets=true")
                .call("read", "{'tagId':'%s','bank':'reserved','count':4}", SGTIN);
        String write = "{TAG,'bank':'user','data':'CAFE','accessPassword':'";
        attempt(client, "write", write + ACCESS + "'}");
        attempt(client, "write", write + WRONG + "'}");
        attempt(client, "write", write + WRONG + "0'}");
        attempt(client, "write", write + WRONG + "00'}");
        attempt(client, "write", write + WRONG + "X'}");
        attempt(client, "write", write + WRONG + "'");
        attempt(client, "write", "{TAG,'bank':'reserved','data':'" + WRONG + "'}");
        attempt(client, "write", "{TAG,'acessPassword':'" + WRONG + "'}");
        attempt(client, "write", "{TAG,'bank':'user','data':'CAFE','accessPassword':['" + WRONG + "']}");
        attempt(client, "lock", "{TAG,'areas':'epc','accessPassword':'" + ACCESS + "'}");
        attempt(
                client,
                "raw",
                "{'code':'" + (protocol == UhfProtocolFixture.LLRP ? "0x0034" : "0x34") + "','data':'" + WRONG + "'}");
        for (Fault fault : List.of(
                Fault.forgetWrite().on(protocol.writeCode),
                Fault.corrupt().on(protocol.readCode),
                Fault.doubled().on(protocol.readCode))) {
            reader.inject(fault);
            attempt(client, "setPassword", "{TAG,'newKillPassword':'" + WRONG + "','accessPassword':'" + ACCESS + "'}");
        }
        attempt(client, "kill", "{TAG,'killPassword':'" + KILL + "'}");
        attempt(client, "kill", "{TAG,'killPassword':'" + WRONG + "'}");

        assertThat(tag.isKilled()).isTrue();
        assertThat(fixture.logs().containing(", hidden")).isNotEmpty();
        assertNotRevealed(ACCESS, KILL, WRONG);
    }

    @Test
    void passwordsInTheUriAreMasked() {
        Simulator.mm("default").clear().add(Gen2Tag.of(SGTIN));
        fixture.logs().enableTrace("io.github.camelrfid");
        String uri = "rfid:mm:sim?allowedOperations=*&accessPassword=" + WRONG + "&killPassword=RAW(" + KILL
                + ")&arg.newAccessPassword=" + ACCESS;

        attempt(new OperationClient(fixture, uri), "setPassword", "{TAG}");
        attempt(new OperationClient(fixture, uri), "kill", "{TAG}");
        output.add(fixture.context().getEndpoint(uri).toString());
        output.add(fixture.context()
                .getEndpoint(uri, RfidEndpoint.class)
                .createProducer()
                .toString());

        assertThat(output.get(0)).contains("wrong password");
        assertNotRevealed(ACCESS, KILL, WRONG);
    }

    @Test
    void storedPasswordsAreShownOnlyWithRevealSecrets() {
        fixture.logs().enableTrace("io.github.camelrfid");
        OperationClient client = OperationClient.allowingAll(fixture, "rfid:mm:sim");

        attempt(
                client,
                "setConfig",
                "{'extraData':{'accessPassword':'" + EXTRA + "'},'marking':{'markPassword':'" + MARK + "'}}");
        attempt(client, "getConfig", "{}");

        assertThat(OperationClient.allowingAll(fixture, "rfid:mm:sim?revealSecrets=true")
                        .call("getConfig")
                        .toString())
                .contains("\"accessPassword\":\"" + EXTRA, "\"markPassword\":\"" + MARK);
        assertNotRevealed(EXTRA, MARK);
    }

    @Test
    void framesWithoutAPasswordAreTracedInFull() {
        fixture.logs().enableTrace("io.github.camelrfid.frames");

        OperationClient.allowingAll(fixture, "rfid:mm:sim")
                .call("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN);

        assertThat(fixture.logs().containing("7C FF FF 22 00 09 00 00 00 00 03 00 01 CA FE"))
                .hasSize(1);
    }

    /**
     * A password in an endpoint URI cannot be kept out of Camel's TRACE log, because Camel logs the URI before the
     * component sees it. This test checks the safe alternative: setting the password on the component.
     */
    @Test
    void aPasswordSetOnTheComponentStaysOutOfCamelsTraceLog() {
        Simulator.mm("default")
                .clear()
                .add(Gen2Tag.of(SGTIN).accessPassword(ACCESS).lock(Area.USER, Gen2Tag.Lock.LOCKED));
        fixture.logs().enableTrace("org.apache.camel");

        fixture.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setAccessPassword(ACCESS);

        attempt(
                new OperationClient(fixture, "rfid:mm:sim?operation=write"),
                "write",
                "{TAG,'bank':'user','data':'CAFE'}");

        assertThat(output.get(0)).contains("\"verified\":true");
        assertNotRevealed(ACCESS);
    }
}

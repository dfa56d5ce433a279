package io.github.camelrfid.operation;

import static io.github.camelrfid.testing.Rig.SGTIN;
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
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Rig;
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

/** Searches all that is logged at TRACE, thrown and returned for the passwords in use. */
class SecretsTest {
    private static final String ACCESS = "A1B2C3D4";
    private static final String KILL = "5E6F7A8B";
    private static final String WRONG = "9C0D1E2F";
    private static final String EXTRA = "DEC0ADDE";
    private static final String MARK = "FACE";

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> output = new ArrayList<>();

    private void attempt(Desk desk, String operation, String arguments) {
        try {
            output.add(desk.ask(operation, arguments.replace("TAG", "'tagId':'" + SGTIN + "'"))
                    .toString());
        } catch (RfidException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            output.add(trace.toString());
        }
    }

    /** In plain hex, in a trace of bytes, and as soh wraps it. */
    private static List<String> formsOf(String secret) {
        HexFormat spaced = HexFormat.ofDelimiter(" ").withUpperCase();
        return List.of(
                secret,
                spaced.formatHex(HexFormat.of().parseHex(secret)),
                spaced.formatHex(secret.getBytes(US_ASCII)),
                Arrays.toString(HexFormat.of().parseHex(secret)).replaceAll("[\\[\\]]", ""));
    }

    private void assertNowhere(String... secrets) {
        String all = String.join("\n", output) + String.join("\n", rig.logs().lines());
        for (String secret : secrets) {
            assertThat(formsOf(secret))
                    .allSatisfy(form -> assertThat(all.lines())
                            .noneMatch(line -> line.toUpperCase(Locale.ROOT).contains(form)));
        }
    }

    @ParameterizedTest
    @EnumSource(Uhf.class)
    void noPasswordShowsAnywhere(Uhf family) {
        Gen2Tag tag = Gen2Tag.of(SGTIN).lock(Area.USER, Gen2Tag.Lock.LOCKED);
        SimulatedReader reader = family.reader(tag);
        String uri = rig.tcp(reader) + "?timeout=1s";
        rig.logs().trace("io.github.camelrfid");
        rig.logs().trace("org.apache.camel");
        Desk desk = Desk.open(rig, uri);

        attempt(desk, "setPassword", "{TAG,'newAccessPassword':'" + ACCESS + "','newKillPassword':'" + KILL + "'}");
        Desk.open(rig, uri + "&revealSecrets=true").ask("read", "{'tagId':'%s','bank':'reserved','count':4}", SGTIN);
        String write = "{TAG,'bank':'user','data':'CAFE','accessPassword':'";
        attempt(desk, "write", write + ACCESS + "'}");
        attempt(desk, "write", write + WRONG + "'}");
        attempt(desk, "write", write + WRONG + "0'}");
        attempt(desk, "write", write + WRONG + "00'}");
        attempt(desk, "write", write + WRONG + "X'}");
        attempt(desk, "write", write + WRONG + "'");
        attempt(desk, "write", "{TAG,'bank':'reserved','data':'" + WRONG + "'}");
        attempt(desk, "write", "{TAG,'acessPassword':'" + WRONG + "'}");
        attempt(desk, "write", "{TAG,'bank':'user','data':'CAFE','accessPassword':['" + WRONG + "']}");
        attempt(desk, "lock", "{TAG,'areas':'epc','accessPassword':'" + ACCESS + "'}");
        attempt(desk, "raw", "{'code':'0x34','data':'" + WRONG + "'}");
        for (Fault fault : List.of(
                Fault.forgetWrite().on(family.write),
                Fault.corrupt().on(family.read),
                Fault.doubled().on(family.read))) {
            reader.inject(fault);
            attempt(desk, "setPassword", "{TAG,'newKillPassword':'" + WRONG + "','accessPassword':'" + ACCESS + "'}");
        }
        attempt(desk, "kill", "{TAG,'killPassword':'" + KILL + "'}");
        attempt(desk, "kill", "{TAG,'killPassword':'" + WRONG + "'}");

        assertThat(tag.isKilled()).isTrue();
        assertThat(rig.logs().containing(", hidden")).isNotEmpty();
        assertNowhere(ACCESS, KILL, WRONG);
    }

    @Test
    void theUrisPasswordsAreMasked() {
        Simulator.mm("default").clear().add(Gen2Tag.of(SGTIN));
        rig.logs().trace("io.github.camelrfid");
        String uri = "rfid:mm:sim?allowedOperations=*&accessPassword=" + WRONG + "&killPassword=RAW(" + KILL
                + ")&arg.newAccessPassword=" + ACCESS;

        attempt(new Desk(rig, uri), "setPassword", "{TAG}");
        attempt(new Desk(rig, uri), "kill", "{TAG}");
        output.add(rig.context().getEndpoint(uri).toString());
        output.add(rig.context()
                .getEndpoint(uri, RfidEndpoint.class)
                .createProducer()
                .toString());

        assertThat(output.get(0)).contains("wrong password");
        assertNowhere(ACCESS, KILL, WRONG);
    }

    @Test
    void storedPasswordsAreShownOnlyWithRevealSecrets() {
        rig.logs().trace("io.github.camelrfid");
        Desk desk = Desk.open(rig, "rfid:mm:sim");

        attempt(
                desk,
                "setConfig",
                "{'extraData':{'accessPassword':'" + EXTRA + "'},'marking':{'markPassword':'" + MARK + "'}}");
        attempt(desk, "getConfig", "{}");

        assertThat(Desk.open(rig, "rfid:mm:sim?revealSecrets=true")
                        .ask("getConfig")
                        .toString())
                .contains("\"accessPassword\":\"" + EXTRA, "\"markPassword\":\"" + MARK);
        assertNowhere(EXTRA, MARK);
    }

    @Test
    void theFramesOfSomeoneWhoUsesNoPasswordCanBeTraced() {
        rig.logs().trace("io.github.camelrfid.frames");

        Desk.open(rig, "rfid:mm:sim").ask("write", "{'tagId':'%s','bank':'user','data':'CAFE'}", SGTIN);

        assertThat(rig.logs().containing("7C FF FF 22 00 09 00 00 00 00 03 00 01 CA FE"))
                .hasSize(1);
    }

    /** At TRACE, Camel logs a URI before the component sees it. */
    @Test
    void aPasswordThatIsSetOnTheComponentEscapesCamelsTrace() {
        Simulator.mm("default")
                .clear()
                .add(Gen2Tag.of(SGTIN).accessPassword(ACCESS).lock(Area.USER, Gen2Tag.Lock.LOCKED));
        rig.logs().trace("org.apache.camel");

        rig.context()
                .getComponent("rfid", RfidComponent.class)
                .getConfiguration()
                .setAccessPassword(ACCESS);

        attempt(new Desk(rig, "rfid:mm:sim?operation=write"), "write", "{TAG,'bank':'user','data':'CAFE'}");

        assertThat(output.get(0)).contains("\"verified\":true");
        assertNowhere(ACCESS);
    }
}

package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.LlrpToolkitClient.parameter;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.internal.link.LoopbackSockets;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.llrp.ltk.generated.parameters.EPCData;
import org.llrp.ltk.generated.parameters.EPC_96;
import org.llrp.ltk.generated.parameters.TagReportData;

/** Serves a simulated LLRP reader with two tags, and builds specs in hex. */
abstract class LlrpTestSupport {
    static final int IMPINJ = 25882;
    static final int ZEBRA = 161;
    static final String ENABLE_IMPINJ = "0000651A 15 00000000";
    static final String ID_1 = "00000001";
    static final String ALL = "00000000";
    static final String NEAR = "3034257BF7194E4000001A85";
    static final String FAR = "E28068940000502458951234";

    static final String ON_REQUEST = parameter(179, "00");
    static final String IMMEDIATE = parameter(179, "01");
    static final String NO_STOP = parameter(182, "00 00000000");
    static final String WITH_ROSPEC = parameter(184, "00 00000000");
    static final String ONE_ROUND = rounds(1);
    static final String EACH_READ = report("02 0001");
    static final String AT_END = report("02 0000");

    final Gen2Tag near = Gen2Tag.of(NEAR);
    final Gen2Tag far = Gen2Tag.of(FAR).antenna(2).rssiDbm(-70);
    final LlrpReader reader = new LlrpReader().add(near, far).roundInterval(Duration.ofMillis(10));
    final TcpServer server = reader.serveTcp();
    private final List<LlrpToolkitClient> clients = new ArrayList<>();

    @AfterEach
    void closeConnections() throws IOException {
        for (LlrpToolkitClient client : clients) {
            client.close();
        }
        server.close();
    }

    LlrpToolkitClient open() throws IOException {
        LlrpToolkitClient client = new LlrpToolkitClient(new Socket(LoopbackSockets.LOOPBACK, server.port()));
        clients.add(client);
        return client;
    }

    LlrpToolkitClient connect() throws IOException {
        LlrpToolkitClient client = open();
        assertThat(client.nextConnectionStatus()).isZero();
        return client;
    }

    /** Restarts the reader with the given variants, and connects. */
    LlrpToolkitClient connectTo(LlrpReader.Variant... variants) throws IOException {
        reader.variants(variants);
        LlrpToolkitClient client = connect();
        client.send(64);
        return client;
    }

    void hangUp(LlrpToolkitClient client) throws IOException {
        client.close();
        HexStringTestClient.eventually(() -> assertThat(reader.openLinks()).isZero());
    }

    static String rounds(int count) {
        return parameter(184, "03 00000000", parameter(185, "02 00 0000 %04X 0000 00000000".formatted(count)));
    }

    /** Returns, in hex, a ROReportSpec that makes the reader report every standard field of a read. */
    static String report(String triggerAndCount, String... customs) {
        return parameter(237, triggerAndCount, parameter(238, "FFC0", parameter(348, "C0")), String.join("", customs));
    }

    static String aiSpec(String stop, String... antennaSettings) {
        return parameter(183, "0001 0000", stop, parameter(186, "0001 01", String.join("", antennaSettings)));
    }

    static String roSpec(String start, String stop, String... specsAndReport) {
        return parameter(177, ID_1, "00 00", parameter(178, start, stop), String.join("", specsAndReport));
    }

    /** Returns, in hex, an AntennaConfiguration that applies the given Gen2 parameters to all antennas. */
    static String gen2(String... children) {
        return parameter(222, "0000", parameter(330, "00", String.join("", children)));
    }

    static String eventsOn(int... kinds) {
        return parameter(
                244,
                Arrays.stream(kinds)
                        .mapToObj(kind -> parameter(245, "%04X 80".formatted(kind)))
                        .toArray(String[]::new));
    }

    static void enable(LlrpToolkitClient client, String roSpec) throws IOException {
        client.call(20, roSpec);
        client.call(24, ID_1);
    }

    /** Runs a ROSpec with the given AISpec and report settings, and returns the reads in its first report. */
    static List<TagReportData> inventory(LlrpToolkitClient client, String aiSpec, String report) throws IOException {
        enable(client, roSpec(ON_REQUEST, NO_STOP, aiSpec, report));
        client.call(22, ID_1);
        List<TagReportData> entries = client.nextReport();
        client.call(21, ID_1);
        return entries;
    }

    static List<String> epcs(List<TagReportData> entries) {
        return entries.stream()
                .map(entry -> entry.getEPCParameter() instanceof EPC_96 epc
                        ? epc.getEPC().toString()
                        : ((EPCData) entry.getEPCParameter()).getEPC().toString())
                .map(hex -> hex.toUpperCase(Locale.ROOT))
                .toList();
    }
}

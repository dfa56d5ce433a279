package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sends frames from captures and manuals over a socket, and checks the events that reach the route. */
class CapturedAndDocumentedFramesTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private EventCollector consumeFrames(SimulatedReader reader, String frames) {
        EventCollector collector = fixture.consume(fixture.serveTcp(reader) + "?startScheduler=false");
        awaitUntil(() -> reader.openLinks() == 1);
        reader.send(Hex.parse(frames));
        return collector;
    }

    @ParameterizedTest
    @CsvSource({
        "CCFFFF200510003400184608348582EF50F5365AF7B7BA, 184608348582EF50F5365AF7, 3400, -73",
        "CCFFFF2005140040002038B48C05880250B7C0F3B5F66F1206BEEC, 2038B48C05880250B7C0F3B5F66F1206, 4000, -66",
        "CCFFFF200510003000E2806915000050042B3611EEB885, E2806915000050042B3611EE, 3000, -72",
        "CCFFFF200210003400E200471320A0642656C9010FD744, E200471320A0642656C9010F, 3400, -41",
        "CCFFFF20021000300001020304050607080900A004C93A, 01020304050607080900A004, 3000, -55",
        "CCFFFF200512003400E28011700000021B09926B1705CCBA23, E28011700000021B09926B17, 3400, -70",
        "CCFFFF200210003000E2003411B802011383258566C983, E2003411B802011383258566, 3000, -55"
    })
    void anMmTagFrameIsDecoded(String frame, String tagId, String pc, int rssiDbm) {
        TagEvent read = consumeFrames(new MmReader(), frame).awaitFirst(tagId);

        assertThat(read.read())
                .isEqualTo(new TagRead(TagType.GEN2, TagId.of(tagId), Integer.parseInt(pc, 16), 0, rssiDbm, null));
    }

    private static String mmPush(String info) {
        byte[] frame = Hex.parse("CCFFFF2005" + Hex.ofByte(info.length() / 2) + info);
        return Hex.format(frame)
                + Hex.ofByte(
                        -IntStream.range(0, frame.length).map(i -> frame[i]).sum());
    }

    @ParameterizedTest
    @CsvSource({"'',,", "C4,-60,", "BEEF,,BEEF", "BEEFC4,-60,BEEF", "E2801170C4,-60,E2801170"})
    void theBytesAfterAnMmEpcAreRssiOrBankDataOrBoth(String tail, Integer rssiDbm, String data) {
        TagEvent read = consumeFrames(new MmReader(), mmPush("E3" + "3000" + SGTIN + tail))
                .awaitFirst(SGTIN);

        assertThat(read.read()).isEqualTo(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3000, 3, rssiDbm, data));
    }

    @Test
    void closingFramesAndAFrameShorterThanItsPcProduceNoRead() {
        String closingFrames =
                "CCFFFF200002000113" + "CCFFFF20010115FF" + "CCFFFF200203002727C3" + "CCFFFF200003002727C5";

        EventCollector collector =
                consumeFrames(new MmReader(), closingFrames + mmPush("004000" + SGTIN) + mmPush("003000" + SGTIN));

        collector.awaitFirst(SGTIN);
        assertThat(collector.events()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "0E1001000001E0020808E8336EA8121D, E0020808E8336EA8, iso15693",
        "0E1001000001A86E33E8080802E0F028, E0020808E8336EA8, iso15693",
        "0A2F01000004E35801286732, E3580128, iso14443a",
        "16F002000002E004015000000008E004015000000009D3CE, E004015000000009, iso15693"
    })
    void anRrhfInventoryReplyIsDecoded(String frame, String tagId, String tagType) {
        assertThat(consumeFrames(new RrhfReader(), frame).awaitFirst(tagId).tagType())
                .hasToString(tagType);
    }

    @Test
    void theNumberOfUidsInAUsbReportComesFromItsLengthAndNotItsCountByte() {
        List<String> uids =
                IntStream.rangeClosed(1, 7).mapToObj(n -> "E00401500000000" + n).toList();

        EventCollector collector = consumeFrames(new RrhfReader(), "3E1F01000009" + String.join("", uids) + "6FB1");

        collector.awaitAtLeast(7);
        assertThat(collector.tagIds()).isEqualTo(uids);
    }
}

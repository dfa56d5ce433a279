package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.protocol.llrp.report.ReaderEventNotification;
import io.github.camelrfid.internal.protocol.llrp.report.ReaderTime;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import io.github.camelrfid.internal.text.Hex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Decodes messages that were captured from real readers, and compares them with the values that they are known to hold. */
class RealLlrpFramesTest {
    private static final Map<String, Integer> RESULT_TYPES = Map.of("Read", 349, "Write", 350, "BlockWrite", 354);

    static Stream<String> samples() {
        return Stream.of(
                // Messages from the Impinj readers R1000, R420 and Speedway.
                "043D0000004E0000091300F000448D300833B2DDD9CAFEBABE804189000000018E00028A000181000386D38700178200042B192C4CA844"
                        + "8400042B192FE030E28827418C30008B9A4690000004D2 {'type':61,'id':2323,'tags':[{'epc':'300833B2DDD9CAFEBABE8041',"
                        + "'rospec':1,'antenna':3,'rssi':-45,'channel':23,'lastSeen':1173287084241122,'count':10049,'pc':'3000'}]}",
                "043D000000323AFB36ED00F000288D0B030000000000000051023881000186BC8200058880197FBDDD0162000900006F0001"
                        + " {'type':61,'id':989542125,'tags':[{'epc':'0B0300000000000000510238','antenna':1,'rssi':-68,"
                        + "'firstSeen':1557458648546781,'results':[{'op':'BlockWrite','result':0,'opSpec':111,'words':1}]}]}",
                "04220000001A00000069011F001000650000012000080001012C {'type':34,'id':105,'status':101,'fieldError':[1,300]}",
                // A message from a Bluebird FR900. It has a vendor-specific parameter that must not be mistaken for
                // Impinj's phase parameter, which has the same subtype number.
                "043D0000003A0000000000F0003000F1001600808504700004905050315530340070230081000186B78C440003FF000E00005E9500000038"
                        + "0016 {'type':61,'id':0,'tags':[{'epc':'85047000049050503155303400702300','antenna':1,'rssi':-73,'pc':'4400'}]}",
                // A message from a Zebra FX9500 reader.
                "043D0000002A000001BE00F000208DE2005037590701270270EDAF87001884000591E2F0B6D69A8814FE {'type':61,'id':446,"
                        + "'tags':[{'epc':'E2005037590701270270EDAF','channel':24,'lastSeen':1567778770704026,'count':5374}]}",
                // A message from a ThingMagic Astra-EX reader.
                "041F0000001200000000011F000800000000 {'type':31,'id':0,'status':0}",
                // A message from a Kathrein reader, which has no UTC clock and sends its uptime instead.
                "043F000000200000000000F600160081000C00000000DA3C043D010000060000"
                        + " {'type':63,'id':0,'uptime':3661366333,'event':'ConnectionAttemptEvent','Status':0}",
                // A frame from a Chainway UR4 reader, which is not LLRP.
                "A55A00098D01850D0A {'llrp':false}");
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aFrameOfEachMakeHasItsKnownValues(String sample) throws IOException {
        String[] parts = sample.split(" ", 2);
        check(parts[0], new ObjectMapper().readTree(parts[1].replace('\'', '"')));
    }

    @Test
    void everyFrameOfTheReferenceTableHasItsKnownValues() throws IOException {
        Path table = Path.of(System.getProperty("shared.dir", "../../shared"), "readers", "llrp-frames.tsv");
        assumeTrue(Files.exists(table), "the reference table of LLRP frames is not beside this checkout");
        ObjectMapper json = new ObjectMapper();

        assertThat(Files.readAllLines(table).stream().skip(1).map(line -> line.split("\t")))
                .hasSizeGreaterThan(80)
                .allSatisfy(row -> check(row[5], json.readTree(row[6])));
    }

    private static void check(String hex, JsonNode known) {
        LlrpTestMessages.Decoded decoded = LlrpTestMessages.split(Hex.parse(hex));
        if (known.has("llrp")) {
            assertThat(decoded.failures).singleElement().asString().contains("does not speak LLRP");
            return;
        }
        assertThat(decoded.frames).hasSize(1);
        Frame frame = decoded.frames.get(0);
        int id = LlrpFrameDecoder.messageId(frame);
        assertThat(frame.code()).isEqualTo(known.get("type").asInt());
        assertThat(Integer.toUnsignedLong(id)).isEqualTo(known.get("id").asLong());
        assertThat(Hex.format(new LlrpCodec()
                        .encode(
                                0,
                                Request.of(frame.code(), frame.data())
                                        .withMessageId(id)
                                        .action(id))))
                .isEqualTo(hex);
        if (known.has("status")) {
            checkStatus(LlrpStatus.of(frame), known);
        }
        switch (frame.code()) {
            case 11 -> checkCapabilities(LlrpReaderCapabilities.parse(LlrpStatus.parametersOf(frame)), known);
            case 12 -> checkConfiguration(LlrpStatus.parametersOf(frame), known);
            case 61 -> checkReport(frame, known.get("tags"));
            case 63 -> checkNotification(ReaderEventNotification.parse(frame), known);
            default -> {}
        }
    }

    private static void checkStatus(LlrpStatus status, JsonNode known) {
        assertThat(status.code()).isEqualTo(known.get("status").asInt());
        assertThat(status.text()).isEqualTo(known.path("text").asText());
        assertThat(status.location())
                .isEqualTo(
                        known.has("fieldError")
                                ? "field " + known.get("fieldError").get(0)
                                : "");
    }

    private static void checkCapabilities(LlrpReaderCapabilities reader, JsonNode known) {
        List<LlrpReaderCapabilities.PowerLevel> levels = reader.powerLevels();
        LlrpReaderCapabilities.PowerLevel last = levels.get(levels.size() - 1);
        Map<String, Object> values = new HashMap<>(Map.of(
                "vendor", reader.vendor(),
                "model", reader.model(),
                "firmware", reader.firmware(),
                "antennas", reader.antennas(),
                "utc", reader.hasUtcClock(),
                "gpis", reader.inputs(),
                "gpos", reader.outputs(),
                "maxFilters", reader.maxFilters()));
        values.putAll(Map.of(
                "powerEntries", levels.size(),
                "powerFirst", List.of(levels.get(0).index(), levels.get(0).centiDbm()),
                "powerLast", List.of(last.index(), last.centiDbm()),
                "hopTables", reader.hopTables().keySet(),
                "channels", reader.channelsKhz().size(),
                "firstKHz", reader.channelsKhz().get(0),
                "modes", reader.rfModes()));
        values.forEach((name, value) -> assertEqualAsJson(value, known.get(name)));
        assertThat(reader.powerLevelFor(last.centiDbm())).contains(last);
        assertThat(reader.powerLevelFor(last.centiDbm() + 1)).isEmpty();
    }

    private static void checkConfiguration(LlrpParameterList reply, JsonNode known) {
        Map<String, Stream<?>> values = Map.of(
                "gpi", fields(reply, 225).map(port -> List.of(port.u16(), port.u8() >> 7, port.u8())),
                "gpo", fields(reply, 219).map(port -> port.skip(2).u8() >> 7),
                "connected", fields(reply, 221).filter(LlrpFieldDecoder::flag).map(LlrpFieldDecoder::u16),
                "keepalive", fields(reply, 220).flatMap(spec -> Stream.of(spec.u8(), spec.u32())),
                "powerIndex",
                        fields(reply, 222)
                                .flatMap(antenna -> fields(antenna.skip(2).parameters(), 224))
                                .map(transmitter -> transmitter.skip(4).u16()));
        values.forEach((name, value) -> {
            if (known.has(name)) {
                assertEqualAsJson(value.toList(), known.get(name));
            }
        });
        fields(reply, 218)
                .forEach(id -> assertEqualAsJson(Hex.format(id.skip(1).bytes(id.u16())), known.get("readerId")));
    }

    private static Stream<LlrpFieldDecoder> fields(LlrpParameterList parameters, int type) {
        return parameters.all(type).stream().map(LlrpParameter::fields);
    }

    private static void assertEqualAsJson(Object value, JsonNode known) {
        assertThat(value.toString().replace(" ", "")).isEqualTo(known.toString().replace("\"", ""));
    }

    private static void checkReport(Frame frame, JsonNode tags) {
        TagReportDecoder decoder = new TagReportDecoder();
        decoder.setChannelsKhz(IntStream.rangeClosed(900_001, 900_050).boxed().toList());
        Iterator<JsonNode> expected = tags.iterator();

        assertThat(decoder.decode(frame.data(), read -> checkEntry(read, decoder, expected.next())))
                .isTrue();
        assertThat(expected.hasNext()).isFalse();
    }

    private static void checkEntry(TagRead read, TagReportDecoder decoder, JsonNode tag) {
        JsonNode time = tag.has("lastSeen") ? tag.get("lastSeen") : tag.get("firstSeen");
        assertThat(read)
                .isEqualTo(new TagRead(
                        TagType.GEN2,
                        TagId.of(tag.get("epc").asText()),
                        tag.has("pc") ? Integer.valueOf(tag.get("pc").asText(), 16) : null,
                        (Integer) tag.path("antenna").numberValue(),
                        (Integer) tag.path("rssi").numberValue(),
                        null,
                        new TagRead.Details(
                                null,
                                null,
                                time == null ? null : Instant.ofEpochMilli(time.asLong() / 1000),
                                (Integer) tag.path("count").numberValue(),
                                tag.has("channel")
                                        ? 900_000 + tag.get("channel").asInt()
                                        : null,
                                null,
                                null)));
        assertThat(decoder.roSpecId()).isEqualTo(tag.path("rospec").asLong(TagReportDecoder.NO_ROSPEC));
        assertThat(decoder.results()).hasSize(tag.path("results").size());
        for (int i = 0; i < decoder.results().size(); i++) {
            JsonNode result = tag.get("results").get(i);
            assertThat(decoder.results().get(i))
                    .usingRecursiveComparison()
                    .isEqualTo(new AccessResult(
                            RESULT_TYPES.get(result.get("op").asText()),
                            result.get("result").asInt(),
                            result.get("opSpec").asInt(),
                            HexFormat.of().parseHex(result.path("data").asText()),
                            result.path("words").asInt()));
        }
    }

    private static void checkNotification(ReaderEventNotification notification, JsonNode known) {
        assertThat(notification.time())
                .isEqualTo(new ReaderTime(
                        known.path(known.has("utc") ? "utc" : "uptime").asLong(), known.has("utc")));
        List<ReaderEventNotification.Event> events = switch (known.get("event").asText()) {
            case "ConnectionAttemptEvent" -> List.of(new ReaderEventNotification.Connected());
            case "ConnectionCloseEvent" -> List.of(new ReaderEventNotification.Closing());
            case "GPIEvent" ->
                List.of(new ReaderEventNotification.InputChanged(
                        known.get("GPIPortNumber").asInt(),
                        known.get("GPIEvent").asInt() == 1));
            case "ROSpecEvent" ->
                List.of(new ReaderEventNotification.RoSpecChanged(
                        known.get("ROSpecID").asLong(), known.get("EventType").asInt() == 0));
            default -> List.of();
        };
        assertThat(notification.events()).isEqualTo(events);
    }
}

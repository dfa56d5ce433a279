package io.github.camelrfid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.tcp.HostAndPort;
import io.github.camelrfid.internal.link.tcp.IpAddressRange;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.OperationResult;
import io.github.camelrfid.presence.TagState;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Damages valid texts at random, and passes them to the component's parsers. Each parser must either return a
 * consistent value, or reject the text with a message of its own. An accidental exception, such as a
 * {@link NullPointerException}, fails the test.
 */
@Tag("slow")
class TextParserFuzzTest {
    private static final List<String> PIECES = List.of(
            "",
            "",
            "0",
            "1",
            "9",
            "F",
            "x",
            " ",
            "-",
            ":",
            ",",
            ".",
            "/",
            "%",
            "*",
            "[",
            "]",
            "{",
            "}",
            "\"",
            "\\",
            "\n",
            "é",
            "٣",
            "0x",
            "e999999999",
            "99999999999999999999",
            "null");
    private static final String READ = """
            {"eventId":"a","type":"moved","time":"2026-01-05T08:00:00.250Z","reader":"r","tagType":"gen2","pc":"3000",\
            "tagId":"3034257BF7194E4000001A85","antenna":1,"rssiDbm":-50,"tid":"E280","phaseRadians":1.5,"zone":"b",\
            "fromZone":"a","firstSeen":"2026-01-05T08:00:00Z","lastSeen":"2026-01-05T08:00:00Z","readCount":3}""";

    private static void fuzz(String valid, int rounds, Consumer<String> parseAndCheck) {
        parseAndCheck.accept(valid);
        Random random = new Random(valid.hashCode());
        int refused = 0;
        for (int round = 0; round < rounds; round++) {
            StringBuilder text = new StringBuilder(valid);
            for (int edit = random.nextInt(3); edit >= 0; edit--) {
                int at = random.nextInt(text.length() + 1);
                text.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
            }
            try {
                parseAndCheck.accept(text.toString());
            } catch (IllegalArgumentException e) {
                refused++;
                assertThat(e).as("%s", text).isNotInstanceOf(NumberFormatException.class);
                assertThat(e.getMessage()).as("%s", text).isNotBlank();
            } catch (RuntimeException e) {
                throw new AssertionError(text.toString(), e);
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void hexGivesExactlyItsDigits() {
        fuzz(
                "0x3034 25:7b-F7194E40",
                3000,
                text -> assertThat(TagId.of(text).toString())
                        .isEqualTo(Hex.format(Hex.parse(text)))
                        .isEqualTo(text.replaceAll("0x|[-:\\s]", "").toUpperCase(Locale.ROOT)));
    }

    @Test
    void anEventSurvivesBeingWrittenAndReadAgain() {
        String round =
                "{\"eventId\":\"b\",\"type\":\"round\",\"time\":\"2026-01-05T08:00:01Z\",\"reader\":\"r\",\"tags\":["
                        + READ + "]}";
        for (String valid : List.of(READ, round)) {
            fuzz(valid, 2000, text -> {
                String json = RfidEvent.fromJson(text).toJson();
                assertThat(RfidEvent.fromJson(json).toJson()).isEqualTo(json);
            });
        }
    }

    @Test
    void aResultIsNeverWrittenMuchLongerThanItWasRead() {
        fuzz(
                "{\"a\":[1,2.5,{\"b\":3}],\"c\":7}",
                3000,
                text -> assertThat(OperationResult.fromJson(text).toJson()).hasSizeLessThan(text.length() + 100));
    }

    @Test
    void aTagStateSurvivesBeingWrittenAndReadAgain() {
        TagRead read = new TagRead(TagType.GEN2, TagId.of("3034"), 0x0800, 1, -50, null);
        fuzz(TagState.of(read, "dock", "r", Instant.EPOCH, Instant.EPOCH, 3).toJson(), 2000, text -> {
            TagState state = TagState.fromJson(text);
            assertThat(TagState.fromJson(state.toJson())).isEqualTo(state);
        });
    }

    @Test
    void addressesSurviveBeingWrittenAndReadAgain() {
        for (String valid : List.of("dock-1.local:3000", "[fe80::1%eth0]:80")) {
            fuzz(valid, 1000, text -> {
                HostAndPort address = HostAndPort.parse(text, 1);
                assertThat(HostAndPort.parse(address.toString(), 2)).isEqualTo(address);
            });
        }
        for (String valid : List.of("10.0.0.0/8", "fd00::1/64")) {
            fuzz(valid, 1000, text -> {
                IpAddressRange range = IpAddressRange.parse(text);
                assertThat(IpAddressRange.parse(range.toString())).isEqualTo(range);
            });
        }
    }

    @Test
    void aFileInUtf16GivesItsText() {
        fuzz("{\"a\":1}", 1000, text -> {
            String decoded = TextUtils.decode(text.getBytes(StandardCharsets.UTF_16));
            assertThat(decoded).isEqualTo(text);
            Json.readEditedObject(decoded);
        });
    }

    /** The endpoints and consumers are created but never started, so no link is opened. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rfid:@                                            | mm:tcp:localhost:3000
            rfid:rrhf:usb:@                                   | 0x04D8:033F:A1
            rfid:mm:serial:port?baudRate=RAW(@)               | 9600
            rfid:mm:serial:port?parity=RAW(@)                 | even
            rfid:mm:sim?readerAddress=RAW(@)                  | 0x10
            rfid:mm:sim?timeout=RAW(@)                        | 1m2s500ms
            rfid:mm:sim?timeout=RAW(@)                        | PT2.5S
            rfid:mm:sim?antennas=RAW(@)                       | 1,2,4
            rfid:mm:sim?emit=presence&zones=RAW(@)            | 1:dock,2:shelf
            rfid:mm:sim?emit=presence&moveMarginDb=RAW(@)     | 6.5
            rfid:llrp:sim?powerDbm=RAW(@)                     | 1:30,2:24.5
            rfid:llrp:sim?source=push&startInput=RAW(@)       | 1:high
            """)
    void aUriGivesAConsumerOrAnErrorOfTheComponent(String template, String valid) throws Exception {
        try (CamelContext context = new DefaultCamelContext()) {
            context.start();
            fuzz(valid, 150, text -> {
                try {
                    RfidEndpoint endpoint = context.getEndpoint(template.replace("@", text), RfidEndpoint.class);
                    assertThat(endpoint.createConsumer(exchange -> {})).isNotNull();
                } catch (Exception e) {
                    assertThat(rootCauseOf(e))
                            .as("%s", text)
                            .isNotInstanceOfAny(
                                    NullPointerException.class,
                                    IndexOutOfBoundsException.class,
                                    ArithmeticException.class,
                                    ClassCastException.class);
                    throw new IllegalArgumentException(e.getMessage(), e);
                }
            });
        }
    }

    private static Throwable rootCauseOf(Throwable error) {
        return error.getCause() == null ? error : rootCauseOf(error.getCause());
    }

    @Test
    void oversizedAndEndlessValuesAreRefused() {
        Map<String, Object> endless = new HashMap<>(Json.readObject(READ));
        endless.put("type", "round");
        endless.put("tags", List.of(endless));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> RfidEvent.fromMap(endless))
                .withMessageContaining("list of events");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RfidEvent.fromMap(Map.of("eventId", endless)))
                .withMessageContaining("object or a list");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new OperationResult(endless))
                .withMessageContaining("32 levels");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TagState.fromJson(" ".repeat((1 << 20) + 1)))
                .withMessageContaining("1048576 characters");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Json.readObject("{\"a\":" + "1".repeat(1001) + "}"))
                .withMessageContaining("too long");
    }
}

package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.CARD_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.TypeConverter;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the headers, the JSON form and the type conversions of event messages. */
class EventMessageTest extends CamelTestSupport {
    private static final Instant TIME = Instant.parse("2026-12-21T10:15:30.120Z");
    private static final TagEvent READ =
            TagEvent.of(new TagRead(TagType.GEN2, TagId.of(SGTIN), 0x3000, 1, -55, null), "d\u00F6ck \"1\"", TIME);

    @TempDir
    Path folder;

    @AfterEach
    void resetSimulator() {
        Simulator.reset();
    }

    @Test
    void headersHoldTheMainFieldsAndRemainWhenTheBodyIsReplaced() throws Exception {
        Simulator.mm("dock").clear().add(Gen2Tag.of(SGTIN).antenna(2).rssiDbm(-40));
        MockEndpoint end = getMockEndpoint("mock:end");
        end.expectedMessageCount(1);

        RouteBuilder.addRoutes(
                context,
                builder -> builder.from("rfid:mm:sim:dock?repeatCount=1")
                        .setBody()
                        .constant("other")
                        .to(end));

        end.assertIsSatisfied();
        assertThat(end.getExchanges().get(0).getMessage().getHeaders())
                .containsKeys(RfidConstants.EVENT_ID, RfidConstants.TIME)
                .doesNotContainKey(RfidConstants.ZONE)
                .containsAllEntriesOf(Map.of(
                        "CamelRfidType",
                        "read",
                        "CamelRfidReader",
                        "dock",
                        "CamelRfidTagId",
                        SGTIN,
                        "CamelRfidTagType",
                        "gen2",
                        "CamelRfidAntenna",
                        2,
                        "CamelRfidRssiDbm",
                        -40,
                        "rfidReader",
                        "dock",
                        "rfidType",
                        "read",
                        "CamelJmsMessageType",
                        "Text"));
    }

    @Test
    void aReadIsWrittenToAFileAndReadBackWithoutMarshalling() throws Exception {
        MockEndpoint end = getMockEndpoint("mock:end");
        end.expectedMinimumMessageCount(1);

        RouteBuilder.addRoutes(context, builder -> {
            builder.from("rfid:soh:sim?repeatCount=1&ids=" + SGTIN).to("file:" + folder + "?tempPrefix=.");
            builder.from("file:" + folder + "?initialDelay=0&delay=20")
                    .convertBodyTo(TagEvent.class)
                    .to(end);
        });

        end.assertIsSatisfied();
        assertThat(end.getExchanges()
                        .get(0)
                        .getMessage()
                        .getBody(TagEvent.class)
                        .tagId())
                .isEqualTo(TagId.of(SGTIN));
    }

    @Test
    void theJsonHasTheDocumentedFieldsInOrderAndOmitsAbsentValues() {
        assertThat(READ.toJson())
                .startsWith("{\"eventId\":\"" + READ.eventId()
                        + "\",\"type\":\"read\",\"time\":\"2026-12-21T10:15:30.120Z\","
                        + "\"reader\":\"d\u00F6ck \\\"1\\\"\",\"tagType\":\"gen2\",\"tagId\":\"" + SGTIN
                        + "\",\"pc\":\"3000\","
                        + "\"antenna\":1,\"rssiDbm\":-55,\"epc\":{\"scheme\":\"sgtin-96\",");
        assertThat(TagEvent.of(TagRead.of(TagType.ISO14443A, TagId.of(CARD_UID)), "door", TIME)
                        .toMap())
                .containsOnlyKeys("eventId", "type", "time", "reader", "tagType", "tagId");
    }

    static Stream<RfidEvent> events() {
        return Stream.of(
                READ,
                READ.moved("shelf", "dock"),
                READ.departed("shelf", TIME, TIME, 7),
                TagRound.of(List.of(READ), true, "dock", TIME),
                LinkEvent.down("no power", "dock", TIME));
    }

    @ParameterizedTest
    @MethodSource("events")
    void everyEventConvertsToTextBytesStreamAndMapAndBack(RfidEvent event) throws Exception {
        TypeConverter converter = context.getTypeConverter();

        for (Class<?> form : List.of(String.class, byte[].class, InputStream.class, Map.class)) {
            for (Class<?> type : List.of(RfidEvent.class, event.getClass())) {
                Object back = converter.mandatoryConvertTo(type, converter.mandatoryConvertTo(form, event));
                assertThat(back).as("through %s", form).isEqualTo(event).hasToString(event.toJson());
            }
        }
        assertThat(converter.convertTo(byte[].class, event))
                .isEqualTo(event.toJson().getBytes(UTF_8));
    }

    @Test
    void jsonInUtf16WithAByteOrderMarkConvertsToTheSameEvent() {
        byte[] saved = ("\uFEFF" + READ.toJson() + "\r\n").getBytes(UTF_16LE);

        assertThat(context.getTypeConverter().convertTo(TagEvent.class, saved)).hasToString(READ.toJson());
    }

    @Test
    void jsonThatIsNotTheRequestedEventIsRejectedWithTheReason() {
        TypeConverter converter = context.getTypeConverter();
        String round = TagRound.of(List.of(), false, "dock", TIME).toJson();

        assertThatThrownBy(() -> converter.convertTo(TagEvent.class, "{}")).hasStackTraceContaining("lacks 'eventId'");
        assertThatThrownBy(() -> converter.convertTo(TagEvent.class, round))
                .hasStackTraceContaining("round cannot be converted to TagEvent");
        assertThat(converter.convertTo(TagEvent.class, READ.toJson())).isEqualTo(READ);
    }
}

package io.github.camelrfid.internal.protocol.llrp;

import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.custom;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.entry;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.frame;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.parameter;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.reads;
import static io.github.camelrfid.internal.protocol.llrp.LlrpTestMessages.report;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.protocol.llrp.codec.TagOperationIds;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the decoding of LLRP tag reports with values that do not occur in the captures from real readers. */
class TagReportDecoderTest {
    private static final String TID = "E2801171200003EEADD309A0";

    private final TagReportDecoder decoder = new TagReportDecoder();

    private TagRead read(String values) {
        return reads(decoder, report(entry(SGTIN, values))).get(0);
    }

    @Test
    void impinjsValuesAreConvertedToTheirUnits() {
        TagRead read = read(custom(Vendor.IMPINJ, 55, "0006" + TID)
                + custom(Vendor.IMPINJ, 56, "0400")
                + custom(Vendor.IMPINJ, 57, "E5D4")
                + custom(Vendor.IMPINJ, 68, "FFD8"));

        assertThat(read.tid()).isEqualTo(TID);
        assertThat(read.phaseRadians()).isEqualTo(Math.PI / 2);
        assertThat(read.rssiDbm()).isEqualTo(-67);
        assertThat(read.dopplerHz()).isEqualTo(-2.5);
    }

    @Test
    void zebrasPhaseIsSigned() {
        assertThat(read("03FF000E000000A1000002C5A0D4").phaseRadians()).isCloseTo(-2.3359, within(0.0001));
    }

    @Test
    void aTidWithAParityErrorOrAFailedReadIsAbsent() {
        assertThat(read(custom(Vendor.IMPINJ, 55, "0006" + TID + custom(Vendor.IMPINJ, 1566, "0001")))
                        .tid())
                .isNull();
        assertThat(read(parameter(349, "01%04X0000".formatted(TagOperationIds.TID)))
                        .tid())
                .isNull();
        assertThat(read(parameter(349, "0000010006" + TID)).tid()).isNull();
        assertThat(read(parameter(349, "00%04X0006".formatted(TagOperationIds.TID) + TID))
                        .tid())
                .isEqualTo(TID);
    }

    @ParameterizedTest
    @CsvSource({
        "820004EC2EA8354C09, 2013-11-27T20:44:01.558Z",
        "84000000000001E240820000000000000001, 1970-01-01T00:00:00.123Z",
        "8500000000DA3C043D,",
        "840000000000000000,",
        "847FFFFFFFFFFFFFFF,",
        "84FFFFFFFFFFFFFFFF,"
    })
    void onlyAPlausibleUtcTimeBecomesTheReaderTime(String values, Instant expected) {
        assertThat(read(values).readerTime()).isEqualTo(expected);
    }

    @Test
    void theChannelIsAPositionInTheReadersOwnTable() {
        decoder.setChannelsKhz(List.of(915_250, 902_750));
        assertThat(read("870002").frequencyKhz()).isEqualTo(902_750);
        assertThat(read("870003").frequencyKhz()).isNull();
        assertThat(read("870000").frequencyKhz()).isNull();

        decoder.setChannelsKhz(List.of(2_293_250));
        assertThat(read("870001").frequencyKhz()).isNull();
    }

    @Test
    void anOmittedValueRepeatsTheLastOneButNeverDescribesAnotherTag() {
        read("810002" + "86D0" + "880003" + "8C3000" + "840004EC2EA8354C09" + "930001"
                + custom(Vendor.IMPINJ, 55, "0006" + TID));

        List<TagRead> later = reads(decoder, report(entry(epc(1), ""), parameter(240, parameter(241, "0010ABCD"))));

        assertThat(later)
                .containsExactly(
                        new TagRead(TagType.GEN2, TagId.of(epc(1)), 0x3000, 2, -48, null, countOnly(3)),
                        new TagRead(TagType.GEN2, TagId.of("ABCD"), null, 2, -48, null, countOnly(3)));
    }

    private static TagRead.Details countOnly(int count) {
        return new TagRead.Details(null, null, null, count, null, null, null);
    }

    @Test
    void unknownParametersAreSkipped() {
        TagRead read = read(parameter(900, "1234") + "810002" + "930001" + "940002" + "FF" + "86D0");

        assertThat(read.antenna()).isEqualTo(2);
        assertThat(read.xpc()).isEqualTo("00010002");
        assertThat(read.rssiDbm()).isNull();
    }

    static Stream<String> malformedEntries() {
        return Stream.of(
                parameter(240, "810001"),
                parameter(240, "8D" + SGTIN.substring(2)),
                parameter(240, parameter(241, "0060ABCD")),
                parameter(240, parameter(241, "0200" + "AB".repeat(64))),
                entry(SGTIN, "03FF0000"),
                entry(SGTIN, parameter(349, "0000010002AB")));
    }

    @ParameterizedTest
    @MethodSource("malformedEntries")
    void aMalformedEntryGivesNoTagAndDoesNotAffectItsNeighbours(String malformed) {
        List<TagRead> reads = new ArrayList<>();

        boolean intact = decoder.decode(
                frame(report(entry(epc(1), ""), malformed, entry(epc(2), ""))).data(), reads::add);

        assertThat(intact).isFalse();
        assertThat(reads).extracting(read -> read.tagId().toString()).containsExactly(epc(1), epc(2));
    }
}

package io.github.camelrfid.simulator;

import static io.github.camelrfid.simulator.LlrpToolkitClient.custom;
import static io.github.camelrfid.simulator.LlrpToolkitClient.parameter;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.LlrpReader.Variant;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.llrp.ltk.generated.messages.GET_ROSPECS_RESPONSE;
import org.llrp.ltk.generated.messages.RO_ACCESS_REPORT;
import org.llrp.ltk.generated.parameters.C1G2_PC;
import org.llrp.ltk.generated.parameters.Custom;
import org.llrp.ltk.generated.parameters.ROSpecEvent;
import org.llrp.ltk.generated.parameters.TagReportData;

/** Tests ROSpecs: their triggers, their radio settings and their reports. */
@Tag("slow")
class LlrpInventoryTest extends LlrpTestSupport {

    @Test
    void aReportMergesTheReadsOfEachTag() throws IOException {
        List<TagReportData> entries = inventory(connect(), aiSpec(rounds(3)), AT_END);

        assertThat(epcs(entries)).containsExactly(NEAR, FAR);
        TagReportData entry = entries.get(1);
        assertThat(entry.getAntennaID().getAntennaID().intValue()).isEqualTo(2);
        assertThat(entry.getPeakRSSI().getPeakRSSI().intValue()).isEqualTo(-70);
        assertThat(entry.getTagSeenCount().getTagCount().intValue()).isEqualTo(3);
        assertThat(((C1G2_PC) entry.getAirProtocolTagDataList().get(0))
                        .getPC_Bits()
                        .intValue())
                .isEqualTo(0x3000);
        long first = entry.getFirstSeenTimestampUTC().getMicroseconds().toLong();
        assertThat(entry.getLastSeenTimestampUTC().getMicroseconds().toLong() - first)
                .isEqualTo(20_000);
        assertThat(Duration.between(Instant.ofEpochMilli(first / 1000), Instant.now())
                        .abs())
                .isLessThan(Duration.ofMinutes(5));
    }

    @Test
    void aCountAboveTheNumberOfTagsSendsNothingUntilTheEnd() throws IOException {
        LlrpToolkitClient client = connect();
        enable(client, roSpec(IMMEDIATE, NO_STOP, aiSpec(WITH_ROSPEC), report("02 0003")));
        assertThat(client.pendingTypes()).isEmpty();
        assertThat(reader.bufferedReads()).isEqualTo(2);

        client.call(25, ID_1);
        assertThat(epcs(client.nextReport())).containsExactly(NEAR, FAR);
        assertThat(reader.isReading()).isFalse();
    }

    @Test
    void reportsComeAtEachAiSpecsEndOrOnRequest() throws IOException {
        LlrpToolkitClient client = connect();
        assertThat(inventory(client, aiSpec(ONE_ROUND) + aiSpec(ONE_ROUND), report("01 0000"))
                        .get(0)
                        .getSpecIndex()
                        .getSpecIndex()
                        .intValue())
                .isEqualTo(1);
        assertThat(client.nextReport().get(0).getSpecIndex().getSpecIndex().intValue())
                .isEqualTo(2);

        enable(client, roSpec(ON_REQUEST, NO_STOP, aiSpec(ONE_ROUND), report("00 0001")));
        client.call(22, ID_1);
        assertThat(client.pendingTypes()).isEmpty();
        assertThat(epcs(client.query(RO_ACCESS_REPORT.class, 60).getTagReportDataList()))
                .containsExactly(NEAR, FAR);
    }

    @ParameterizedTest
    @CsvSource({
        "01 00000023, , 4",
        "03 00000000, 00 00 0002 0000 0000 00000000, 1",
        "03 00000000, 00 00 0003 0000 0000 00000019, 3",
        "03 00000000, 01 00 0000 0000 0014 00000000, 3"
    })
    void anAiSpecStopsByItsTrigger(String stop, String observation, int rounds) throws IOException {
        String trigger = parameter(184, stop, observation == null ? "" : parameter(185, observation));
        TagReportData entry = inventory(connect(), aiSpec(trigger), AT_END).get(0);
        assertThat(entry.getTagSeenCount().getTagCount().intValue()).isEqualTo(rounds);
    }

    @ParameterizedTest
    @CsvSource({"01, , 25000", "02, 00000005 00000028, 40000"})
    void immediateAndPeriodicSpecsStartAgain(String kind, String period, long microsBetweenStarts) throws IOException {
        LlrpToolkitClient client = connect();
        String start = parameter(179, kind, period == null ? "" : parameter(180, period));
        enable(client, roSpec(start, parameter(182, "01 0000000F"), aiSpec(WITH_ROSPEC), AT_END));

        long first = client.nextReport()
                .get(0)
                .getFirstSeenTimestampUTC()
                .getMicroseconds()
                .toLong();
        long second = client.nextReport()
                .get(0)
                .getFirstSeenTimestampUTC()
                .getMicroseconds()
                .toLong();
        assertThat(second - first).isEqualTo(microsBetweenStarts);
    }

    @Test
    void anEnabledInputStartsAndStopsASpec() throws IOException {
        LlrpToolkitClient client = connectTo(Variant.IMPINJ);
        String start = parameter(179, "03", parameter(181, "0002 80 00000000"));
        String stop = parameter(182, "02 00000000", parameter(181, "0002 00 00000000"));
        enable(client, roSpec(start, stop, aiSpec(WITH_ROSPEC), AT_END));
        assertThat(reader.input(2, true).isReading()).isFalse();

        client.call(3, "00", eventsOn(1), parameter(225, "0002 80 00"));
        assertThat(reader.input(2, false).input(2, true).isReading()).isTrue();
        assertThat(reader.input(2, false).isReading()).isFalse();
        assertThat(epcs(client.nextReport())).containsExactly(NEAR, FAR);
        for (boolean level : new boolean[] {false, true, false}) {
            assertThat(client.nextEvent().getGPIEvent().getGPIEvent().toBoolean())
                    .isEqualTo(level);
        }
    }

    @Test
    void aHigherPriorityPreemptsTheRunningSpec() throws IOException {
        LlrpToolkitClient client = connect();
        String body = parameter(178, IMMEDIATE, NO_STOP) + aiSpec(WITH_ROSPEC) + AT_END;
        enable(client, parameter(177, ID_1, "05 00", body));
        client.call(3, "00", eventsOn(2));
        client.call(20, parameter(177, "00000002 00 00", body));
        client.call(24, "00000002");

        ROSpecEvent event = client.nextEvent().getROSpecEvent();
        assertThat(event.getEventType().intValue()).isEqualTo(2);
        assertThat(event.getPreemptingROSpecID().intValue()).isEqualTo(2);
        assertThat(client.query(GET_ROSPECS_RESPONSE.class, 26).getROSpecList())
                .extracting(spec -> spec.getCurrentState().intValue())
                .containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"0, , 1", "3, , 2", "4, , 2", "0, 1, 3", "0, 2, 0", "4, 5, 3"})
    void filtersApplyInOrder(int first, Integer second, int expectedTagsAsBits) throws IOException {
        String filters = filter("30", first) + (second == null ? "" : filter("E2", second));
        List<String> epcs = epcs(inventory(connect(), aiSpec(ONE_ROUND, gen2(filters)), AT_END));
        assertThat((epcs.contains(NEAR) ? 1 : 0) + (epcs.contains(FAR) ? 2 : 0)).isEqualTo(expectedTagsAsBits);
    }

    private static String filter(String firstEpcByte, int action) {
        return parameter(331, "00", parameter(332, "40 0020 0008", firstEpcByte), parameter(334, "0" + action));
    }

    @Test
    void powerAndAntennasDecideWhichTagsAnswer() throws IOException {
        LlrpToolkitClient client = connect();
        client.call(3, "00", eventsOn(8), parameter(222, "0002", parameter(224, "0001 0001 0013")));
        assertThat(reader.powerDbm(2)).isEqualTo(19);
        assertThat(epcs(inventory(client, aiSpec(ONE_ROUND), AT_END))).containsExactly(NEAR);

        String twentyDbm = aiSpec(ONE_ROUND, parameter(222, "0000", parameter(224, "0001 0001 0014")));
        assertThat(epcs(inventory(client, twentyDbm, AT_END))).containsExactly(NEAR, FAR);
        reader.antennaConnected(1, false);
        assertThat(client.nextEvent().getAntennaEvent().getAntennaID().intValue())
                .isEqualTo(1);
        assertThat(epcs(inventory(client, twentyDbm, AT_END))).containsExactly(FAR);
    }

    @ParameterizedTest
    @CsvSource({"00, 1, 5", "40, 1, 1", "80, 1, 1", "80, 2, 5", "40, 3, 1"})
    void theSessionAndSearchModeDecideHowOftenATagAnswers(String session, int searchMode, int reads)
            throws IOException {
        LlrpToolkitClient client = connectTo(Variant.IMPINJ);
        client.call(1023, ENABLE_IMPINJ);
        String settings = gen2(parameter(336, session, "0020 00000000"), custom(IMPINJ, 23, "000" + searchMode));
        TagReportData entry =
                inventory(client, aiSpec(rounds(5), settings), AT_END).get(0);
        assertThat(entry.getTagSeenCount().getTagCount().intValue()).isEqualTo(reads);
    }

    @Test
    void aTagAnswersAgainInSession1ButNotInSession2() throws IOException {
        LlrpToolkitClient client = connect();
        String session1 = parameter(222, "0001", parameter(330, "00", parameter(336, "40 0020 00000000")));
        String session2 = parameter(222, "0002", parameter(330, "00", parameter(336, "80 0020 00000000")));
        assertThat(inventory(client, aiSpec(rounds(102), session1, session2), AT_END))
                .extracting(entry -> entry.getTagSeenCount().getTagCount().intValue())
                .containsExactly(2, 1);
    }

    @Test
    void impinjAndZebraAddTheirExtensions() throws IOException {
        near.memory(Gen2Tag.Bank.TID, 0, "E2801171200003EEADD309A0");
        LlrpToolkitClient impinj = connectTo(Variant.IMPINJ);
        impinj.call(1023, ENABLE_IMPINJ);
        String[] switches = Stream.of(51, 52, 53, 67)
                .map(subtype -> custom(IMPINJ, subtype, "0001"))
                .toArray(String[]::new);
        assertThat(customs(inventory(impinj, aiSpec(ONE_ROUND), report("02 0000", custom(IMPINJ, 50, switches)))))
                .containsExactly("55 0006e2801171200003eeadd309a0", "56 0400", "57 ea84", "68 ffd8");

        String phase = report("02 0000", custom(ZEBRA, 708, "10000000"));
        assertThat(customs(inventory(connectTo(Variant.ZEBRA), aiSpec(ONE_ROUND), phase)))
                .containsExactly("709 4000");
    }

    private static List<String> customs(List<TagReportData> entries) {
        // The LLRP Toolkit returns a read's vendor-specific (Custom) parameters in the list of tag operation results.
        return entries.get(0).getAccessCommandOpSpecResultList().stream()
                .map(Custom.class::cast)
                .map(custom -> custom.getParameterSubtype().intValue() + " "
                        + HexFormat.of()
                                .formatHex(custom.getData().encodeBinary().toByteArray()))
                .toList();
    }

    @Test
    void aReaderCanOmitUnchangedValuesAndLackAUtcClock() throws IOException {
        far.antenna(1);
        LlrpToolkitClient client = connectTo(Variant.OMITS_UNCHANGED_VALUES, Variant.UPTIME_CLOCK);
        List<TagReportData> entries = inventory(client, aiSpec(ONE_ROUND), AT_END);

        assertThat(entries.get(0).getFirstSeenTimestampUTC()).isNull();
        assertThat(entries.get(0).getFirstSeenTimestampUptime()).isNotNull();
        assertThat(entries.get(0).getAntennaID()).isNotNull();
        assertThat(entries.get(1).getAntennaID()).isNull();
        assertThat(entries.get(1).getPeakRSSI().getPeakRSSI().intValue()).isEqualTo(-70);
    }

    @Test
    void eventsCanPrecedeTheReplyAndAnEmptyReportCanFollowTheEnd() throws IOException {
        LlrpToolkitClient client =
                connectTo(Variant.EVENTS_BEFORE_REPLY, Variant.EMPTY_REPORT_AFTER_END, Variant.CLOCK_IN_2000);
        client.call(3, "00", eventsOn(2));
        enable(client, roSpec(ON_REQUEST, NO_STOP, aiSpec(ONE_ROUND), AT_END));
        client.call(22, ID_1);

        assertThat(client.skippedTypes()).containsExactly(63, 61, 63, 61);
        long seen = client.nextReport()
                .get(0)
                .getFirstSeenTimestampUTC()
                .getMicroseconds()
                .toLong();
        assertThat(Instant.ofEpochMilli(seen / 1000).toString()).startsWith("2000-01-01");
        assertThat(client.nextReport()).isEmpty();
    }
}

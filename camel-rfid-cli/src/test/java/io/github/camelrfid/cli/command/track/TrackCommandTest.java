package io.github.camelrfid.cli.command.track;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the flags of {@code rfid track}, and the presence events that it derives from a file of reads.
 * {@link TrackInputTest} tests the supported file formats.
 */
class TrackCommandTest {
    private static final String HEADER = "millis,epc,antenna,rssi\n";
    private static final String ZONES = "--zones=1:dock,2:shelf";

    /** Tag 01 is at antenna 1 for 30 s and then at antenna 2 for 30 s. */
    private static final String MOVE =
            rows(600, i -> (i * 100) + ",01," + (i % 2 + 1) + "," + ((i < 300) == (i % 2 == 0) ? -50 : -65));

    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", HEADER, "\n"));
    }

    static CliRun track(String input, String... flags) {
        return CliRun.runWithInput(
                input.getBytes(UTF_8),
                Stream.concat(Stream.of("track", "-"), Stream.of(flags)).toArray(String[]::new));
    }

    /** Returns each event's type, zone and milliseconds since 1970. */
    static List<String> story(CliRun run) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.out()
                .lines()
                .map(TagEvent::fromJson)
                .map(event ->
                        event.type() + " " + event.zone() + " " + event.time().toEpochMilli())
                .toList();
    }

    private static TagEvent read(String reader, long millis) {
        TagRead read = new TagRead(TagType.GEN2, TagId.of("01"), null, 1, -50, null);
        return TagEvent.of(read, reader, Instant.ofEpochMilli(millis));
    }

    private static String lines(List<? extends RfidEvent> events) {
        return events.stream().map(RfidEvent::toJson).collect(Collectors.joining("\n"));
    }

    @Test
    void eventsHaveTheTimeOfTheirDecisionAndASummaryFollows() {
        CliRun run = track(MOVE, ZONES);

        assertThat(story(run)).containsExactly("arrived dock 350", "moved shelf 30300", "departed shelf 62900");
        assertThat(run.err().lines())
                .containsExactly(
                        "Reads: 600 in 59.9 s. Most tags at once: 1",
                        "Zone dock: 300 reads, mean -57.5 dBm",
                        "Zone shelf: 300 reads, mean -57.5 dBm",
                        "Events: 1 arrived, 1 moved, 1 departed",
                        "Undone within 30 s: 0 moved, 0 departed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --arrive-after-reads=7 | arrived dock 600, moved shelf 30300, departed shelf 62900
            --depart-after=12 | arrived dock 350, moved shelf 30300, departed shelf 71900
            --move-margin-db=20 | arrived dock 350, departed dock 62900
            --emit=passages | passed shelf 62900
            """)
    void aFlagChangesItsRule(String flag, String expected) {
        assertThat(String.join(", ", story(track(MOVE, ZONES, flag)))).isEqualTo(expected);
    }

    @Test
    void theSummaryShowsDeparturesThatALongerWaitAvoids() {
        String gaps = rows(5, i -> (i * 5000) + ",01,1,-50");

        assertThat(track(gaps, "--depart-after=3").err()).contains("Undone within 30 s: 0 moved, 4 departed");
        assertThat(story(track(gaps, "--depart-after=3", "--max-depart-after=7")))
                .containsExactly("arrived reader 0", "departed reader 27000");
    }

    @Test
    void theSummaryShowsMovesThatWereUndone() {
        String hops = rows(150, i -> (i * 100) + ",01," + (i / 50 % 2 + 1) + ",-50");

        assertThat(track(hops, ZONES).err()).contains("2 moved, 1 departed", "Undone within 30 s: 1 moved");
    }

    @Test
    void tagsAreToldApartByTheirTids() {
        CliRun run = track("millis,epc,tid\n0,01,e201\n1,01,E202\n2,01,\n", "--identify-by=tid");

        assertThat(run.fieldValues("tid")).hasSize(6).startsWith("E201", "E202", null);
        assertThat(run.err()).contains("1 reads have no TID");
    }

    @Test
    void droppedReadsAndAntennasWithoutAZoneAreReported() {
        CliRun run = track(HEADER + "0,01,3,-50\n1,02,1,-50\n", ZONES, "--max-tags=1");

        assertThat(run.err()).contains("on antenna 3", "1 reads were dropped", "--max-tags");
        assertThat(track(MOVE, "--emit=passages").err()).contains("A passage needs two zones");
    }

    @Test
    void zonesCanNameReaders() {
        String csv = "millis,epc,antenna,reader\n0,01,1,a\n1,02,2,a\n2,03,2,10.0.0.1:5084\n3,04,1,c\n4,05,3,c\n";

        assertThat(track(csv, "--zones=a/1:gate,10.0.0.1:5084/*:yard,1:urn:dock,2:shelf", "--zone=hall")
                        .fieldValues("zone"))
                .startsWith("gate", "shelf", "yard", "urn:dock", "hall");
    }

    @Test
    void anOutageIsNotADeparture() {
        String file = lines(List.of(
                read("dock", 0),
                LinkEvent.down("unplugged", "dock", Instant.ofEpochMilli(1000)),
                LinkEvent.up("dock", Instant.ofEpochMilli(600_000)),
                read("dock", 601_000)));

        assertThat(story(track(file, "--depart-after=3"))).containsExactly("arrived dock 0", "departed dock 604000");
    }

    @Test
    void onlyCompleteRoundsCountAsReadingTime() {
        List<RfidEvent> rounds = new ArrayList<>();
        for (int second = 0; second < 100; second += 10) {
            List<TagEvent> tags = second == 0 ? List.of(read("dock", 0)) : List.of();
            rounds.add(TagRound.of(tags, second == 20, "dock", Instant.ofEpochSecond(second, 100_000_000)));
        }

        assertThat(story(track(lines(rounds), "--depart-after=3")))
                .containsExactly("arrived dock 100", "departed dock 50100");
    }

    @Test
    void itReplaysWhatWatchPrints() {
        CliRun watch = CliRun.run("watch", "rfid:mm:sim?emit=rounds&linkEvents=true&delay=10", "--count", "4");

        assertThat(track(watch.out()).fieldValues("type")).containsOnly("arrived", "departed");
    }

    @Test
    void passagesRefuseTheFlagsForArrivalsAndMoves() {
        assertThat(track(MOVE, "--emit=passages", "--move-margin-db=3").err()).contains("do not apply");
    }

    @Test
    void yearsWithoutReadsAreSkipped() {
        assertThat(story(track(HEADER + "0,01,1,-50\n4000000000000,01,1,-50\n", "--depart-after=1ms")))
                .endsWith("arrived reader 4000000000000", "departed reader 4000000000001");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --zones=dock | antenna:zone
            --zones=1:a,1:b | listed twice
            --zones=1:dock;2:shelf | Separate the items with commas
            --zones=1:dock 2:shelf | Separate the items with commas
            --zones=a/1:dock;b/*:shelf | Separate the items with commas
            --zone= | --zone must not be empty
            --max-depart-after=1 | maxDepartAfter must be from departAfter
            --arrive-after-reads=0 | arriveAfterReads must be at least 1
            --emit=reads | presence, passages
            """)
    void aBadFlagIsAUsageError(String flag, String message) {
        CliRun run = track(MOVE, flag);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}

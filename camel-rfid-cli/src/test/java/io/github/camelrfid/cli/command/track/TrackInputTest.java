package io.github.camelrfid.cli.command.track;

import static io.github.camelrfid.cli.command.track.TrackCommandTest.story;
import static io.github.camelrfid.cli.command.track.TrackCommandTest.track;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.cli.FileEncoding;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.event.TagEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the file formats that {@code rfid track} reads, and its errors for other files. */
class TrackInputTest {
    private static final String JSON_READ =
            CliRun.json("{'time':'2026-01-25T20:00:00.250Z','tagId':'3034','antenna':2,'rssiDbm':-57}");

    private static TagEvent firstRead(String csv) {
        return (TagEvent) new CsvEventSource(TextInput.of(csv), null).next().event();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "millis,epc,antenna,rssi\n1769371200250,3034,2,-57.4",
                "RSSI (dBm);Antenna Port;Tag ID;Timestamp\n-56,6;Ant2;30 34;25.01.2026 20:00:00,250",
                "// ItemTest\n// Timestamp, EPC, TID, Antenna, RSSI\n2026-01-25T12:00:00.2500000-08:00,3034,,2,-57",
                "Date\tTime\tEPC\tAnt\tPeakRSSI\n1/25/2026\t8:00:00.25 PM\t0x3034\t2.0\t−57 dBm",
                "id,FirstSeenTimestampUTC,EPC,AntennaID,PeakRSSI\n7,1769371200250123,'3034,2,-57",
                "time,epc,antenna,rssi\n1769371200.25,3034,2,-5.70E+01",
                "time,epc,antenna,rssi\n\"1,769,371,200,250\",3034,2,-57",
                "time,epc,antenna,rssi\n\"Jan 25, 2026 20:00:00.25 UTC\",3034,2,-57",
                "time,epc,antenna,rssi\n2026/01/25 21:00:00:250+0100,3034,2,-57"
            })
    void aRowGivesTheSameReadInEachForm(String csv) {
        TagEvent read = firstRead(csv);

        assertThat(read.time() + " " + read.tagId() + " " + read.antenna() + " " + read.rssiDbm())
                .isEqualTo("2026-01-25T20:00:00.250Z 3034 2 -57");
    }

    @ParameterizedTest
    @EnumSource(FileEncoding.class)
    void aFileMayHaveAnyEncoding(FileEncoding encoding, @TempDir Path folder) throws IOException {
        for (String text : List.of("time;epc\n2026-01-25T20:00:00.250Z;3034\n", "\n" + JSON_READ + "\n\n")) {
            Path file = Files.write(folder.resolve("reads.txt"), encoding.encode(text));

            assertThat(story(CliRun.run("track", file.toString()))).startsWith("arrived reader 1769371200250");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1500 | ms | 1500
            1500 | s | 1500000
            02/01/1970 00:00:00 | dmy | 86400000
            01/02/1970 00:00:00 | mdy | 86400000
            """)
    void anAmbiguousTimeNeedsTheFlag(String time, String format, long millis) {
        String csv = "time,epc\n" + time + ",01\n";

        assertThat(track(csv).err()).contains("line 2", "--time-format");
        assertThat(story(track(csv, "--time-format=" + format))).startsWith("arrived reader " + millis);
    }

    @Test
    void timesOfDayMayCrossMidnight() {
        assertThat(story(track("time,epc\n23:59:59,01\n00:00:01,01\n", "--depart-after=3")))
                .containsExactly("arrived reader 86399000", "departed reader 86404000");
    }

    @Test
    void rowsOutOfOrderAreSorted() {
        assertThat(story(track("millis,epc\n4000,01\n0,01\n2000,01\n", "--depart-after=3")))
                .containsExactly("arrived reader 0", "departed reader 7000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "millis,epc,antenna,rssi\n"})
    void aFileWithoutReadsGivesOnlyTheSummary(String file) {
        CliRun run = track(file);

        assertThat(story(run)).isEmpty();
        assertThat(run.err()).startsWith("Reads: 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            soon,01,1,-50 | 'soon' is not a time
            1.7E+12,01,1,-50 | is not a time
            "1,500",01,1,-50 | thousands separator
            2026-02-30 10:00:00,01,1,-50 | is not a time
            9999999999999999,01,1,-50 | between the years 1970 and 2200
            0,3.03E+23,1,-50 | A spreadsheet has turned it into a number
            0,xyz,1,-50 | 'xyz' is not an EPC
            0,,1,-50 | lacks an EPC
            0,01,left,-50 | not the number of an antenna
            0,01,1,-5700 | not an RSSI in dBm
            0,01,1,-57,5 | 5 cells
            """)
    void aBadRowIsReportedWithItsLine(String row, String message) {
        assertRefused("millis,epc,antenna,rssi\n0,01,1,-50\n" + row, "line 3", message);
    }

    @Test
    void otherFilesAreRefusedWithAHint() {
        assertRefused("0,01,1,-50\n", "no header row", "time, epc, antenna and rssi");
        assertRefused(JSON_READ + "\n{\"time\":", "line 2", "as rfid watch prints it");
        assertRefused(track(JSON_READ).out(), "line 1", "Record with emit=reads");
    }

    @Test
    void inputPastALimitIsRefused() {
        assertRefused(
                "millis,epc\n" + "5,01\n".repeat(SortedEventSource.WINDOW_READS + 1) + "4,01", "line 50003", "Sort");
        assertRefused(
                IntStream.rangeClosed(0, PresenceReplay.MAX_READERS)
                        .mapToObj(reader -> "0,01,r" + reader)
                        .collect(Collectors.joining("\n", "millis,epc,reader\n", "")),
                "line 1002",
                "1000 readers");
        assertRefused("{" + " ".repeat(JsonEventSource.MAX_LINE_CHARS), "line 1", "4000000 characters");
    }

    private static void assertRefused(String file, String... message) {
        CliRun run = track(file);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void aDamagedFileGivesEventsOrAnErrorThatNamesTheFile() {
        List<String> files = List.of(
                "time,epc,antenna,rssi\n1769371200250,3034,2,-57.4\n2026-01-25T20:00:00.250+01:00,3034,1,-50\n",
                "date;time;epc\n25.01.2026;8:00:00,25 PM;3034\n;23:59:59;3034\n",
                JSON_READ);
        String characters = "0123456789.,;:-+/ \"\nTZE{}";
        Random random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 3000; i++) {
            StringBuilder text = new StringBuilder(files.get(i % files.size()));
            for (int change = 0; change < 2; change++) {
                int at = random.nextInt(text.length());
                text.replace(
                        at,
                        at + random.nextInt(2),
                        String.valueOf(characters.charAt(random.nextInt(characters.length()))));
            }
            TextInput input = TextInput.of(text.toString());
            try {
                RecordedEventSource source =
                        i % files.size() == 2 ? new JsonEventSource(input) : new CsvEventSource(input, null);
                accepted += new SortedEventSource(source, input).next() == null ? 0 : 1;
            } catch (CliException e) {
                assertThat(e).hasMessageStartingWith("Cannot read the argument");
            }
        }
        assertThat(accepted).isGreaterThan(50);
    }
}

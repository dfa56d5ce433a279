package io.github.camelrfid.cli.command.watch;

import static io.github.camelrfid.cli.CliRun.NON_GS1_EPC;
import static io.github.camelrfid.cli.CliRun.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableRendererTest {
    private static final Instant NOW = Instant.parse("2026-12-21T10:00:00Z");

    private Instant wallClock = NOW;
    private long nanos;
    private final TagTableModel model = new TagTableModel(() -> wallClock, () -> nanos);

    @ParameterizedTest
    @ValueSource(longs = {-100_000_000, -3600, -10, 10, 3600, 100_000_000})
    void aStepOfTheWallClockDoesNotChangeTheAgeOfARow(long stepSeconds) {
        model.add(read(SGTIN, -55, 0));

        wallClock = NOW.plusSeconds(stepSeconds);
        assertThat(String.join("\n", lines(120, 10))).contains("1 tag,", " now ");

        nanos += 5_000_000_000L;
        assertThat(String.join("\n", lines(120, 10))).contains("0 tags,", " 5s ");
    }

    @Test
    void aWideTableHasAllColumnsAndListsAbsentTagsLast() {
        model.add(LinkEvent.up("dock", NOW));
        model.add(read(NON_GS1_EPC, -80, 90));
        model.add(read(SGTIN, -70, 1));
        model.add(read(SGTIN, -55, 0));

        assertThat(lines(120, 10))
                .containsExactly(
                        "● up  dock    1 tag, 3 events",
                        "",
                        "TAG                               SIGNAL      dBm  ANT  READS  SEEN  IDENTITY",
                        "3034257BF7194E4000001A85          ██████░░░░  -55    1      2   now  (01)80614141123458(21)6789",
                        "E2002003031901440940B5B2ACDC2011  █░░░░░░░░░  -80    1      1   90s");
    }

    @Test
    void aNarrowTableKeepsTheEndOfTheIdAndTheSignal() {
        model.add(read(SGTIN, -55, 0));

        assertThat(lines(30, 10)).last().isEqualTo("…4E4000001A85  ██████░░░░  -55");
    }

    @Test
    void theTableFitsEveryScreenSize() {
        model.add(LinkEvent.down("a long reason ".repeat(30), "a long name ".repeat(10), NOW));
        model.add(LinkEvent.up("dock", NOW));
        model.add(read("ABCD".repeat(31), -30, 0));
        IntStream.range(0, 30).forEach(n -> model.add(read(CliRun.epc(n), -100, n)));

        for (int columns = 1; columns < 200; columns++) {
            for (int rows : new int[] {1, 2, 5, 24}) {
                int width = columns;
                assertThat(new TableRenderer(model.snapshot(), columns, false).render(rows, "x".repeat(300)))
                        .hasSizeBetween(1, rows)
                        .allMatch(line -> line.length() <= width);
            }
        }
    }

    @Test
    void rowsThatDoNotFitAreCounted() {
        IntStream.range(0, 30).forEach(n -> model.add(read(CliRun.epc(n), -50, 0)));

        assertThat(lines(80, 10)).hasSize(10).last().isEqualTo("… and 24 more");
    }

    @Test
    void presenceShowsWhereATagIs() {
        model.add(read(SGTIN, -55, 600).arrived("dock"));
        model.add(read(SGTIN, -55, 300).moved("shelf", "dock"));

        assertThat(lines(80, 10)).hasSize(4).last().asString().contains("shelf", "moved", "5m");
        assertThat(lines(80, 10).get(0)).contains("1 tag,");
    }

    @Test
    void aPassageShowsItsDirectionAndAnInputItsLevel() {
        model.add(read(SGTIN, -55, 0).passed("inside", "outside"));
        model.add(InputEvent.of(3, false, "dock", NOW));
        model.add(InputEvent.of(3, true, "dock", NOW));
        model.add(InputEvent.of(1, false, "dock", NOW));

        assertThat(lines(120, 10).get(0)).contains("0 tags, 4 events");
        assertThat(lines(120, 10).get(1)).isEqualTo("Inputs: 3 on, 1 off");
        assertThat(lines(120, 10)).last().asString().contains("outside → inside", "passed");
    }

    @Test
    void tagsThatShareAnEpcHaveARowForEachTid() {
        for (String tid : new String[] {null, "E2801111", "E2802222", "E2801111"}) {
            TagRead.Details details = new TagRead.Details(null, tid, null, 5, null, null, null);
            model.add(TagEvent.of(
                    new TagRead(TagType.GEN2, TagId.of("CAFE"), null, null, null, null, details), "dock", NOW));
        }

        assertThat(lines(120, 10))
                .endsWith("TAG   READS  SEEN  TID", "CAFE     15   now  E2801111", "CAFE      5   now  E2802222");
    }

    @Test
    void theLeastRecentlyReadRowIsEvicted() {
        IntStream.range(0, TagTableModel.MAX_ROWS).forEach(n -> model.add(read(CliRun.epc(n), -50, 0)));
        model.add(read(CliRun.epc(0), -50, 0));
        model.add(read(SGTIN, -50, 0));

        assertThat(model.snapshot().rows().stream()
                        .map(row -> row.last().tagId().toString()))
                .hasSize(TagTableModel.MAX_ROWS)
                .contains(CliRun.epc(0), SGTIN)
                .doesNotContain(CliRun.epc(1));
    }

    private List<String> lines(int columns, int rows) {
        return new TableRenderer(model.snapshot(), columns, false).render(rows, "");
    }

    private static TagEvent read(String id, int rssiDbm, int secondsAgo) {
        return TagEvent.of(
                new TagRead(TagType.GEN2, TagId.of(id), null, 1, rssiDbm, null), "dock", NOW.minusSeconds(secondsAgo));
    }
}

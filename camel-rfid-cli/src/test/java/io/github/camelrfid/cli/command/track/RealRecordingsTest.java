package io.github.camelrfid.cli.command.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Replays recordings of real readers, if the recordings are in a directory beside the checkout. Their licences do not
 * allow them to be included in the project.
 */
@Tag("slow")
class RealRecordingsTest {
    private static final Path FOLDER = Path.of("../../shared/presence/traces");

    /**
     * A row of the file that lists the recordings. {@code truth} says what the tag really did, such as
     * {@code walk FROM>TO@MILLIS} for a tag that was carried between two zones.
     */
    private record Recording(String file, String truth, String group, String zones) {
        List<TagEvent> replay(String emit) {
            CliRun run = CliRun.run("track", FOLDER.resolve(file).toString(), "--zones", zones, "--emit", emit);
            assertThat(run.status()).as(run.err()).isZero();
            return run.out().lines().map(TagEvent::fromJson).toList();
        }
    }

    @BeforeEach
    void requireRecordings() {
        assumeTrue(Files.isDirectory(FOLDER), "Skipped, because there are no recordings in " + FOLDER);
    }

    private static List<Recording> recordings(String... groups) throws IOException {
        List<Recording> found = Files.readAllLines(FOLDER.resolve("index.tsv")).stream()
                .map(line -> line.split("\t", -1))
                .map(cells -> new Recording(cells[0], cells[4], cells[5], cells[6]))
                .filter(recording -> List.of(groups).contains(recording.group()))
                .toList();
        assertThat(found).isNotEmpty();
        return found;
    }

    @Test
    void everyWalkPassesInItsDirection() throws IOException {
        for (Recording walk : recordings("walk")) {
            assertThat(walk.replay("passages"))
                    .as(walk.file())
                    .map(event -> "walk " + event.fromZone() + ">" + event.zone())
                    .containsExactly(walk.truth().replaceFirst("@.*", ""));
        }
    }

    @Test
    void standingTagsSeldomMoveUnderAReaderThatCyclesSlowly() throws IOException {
        List<Recording> standing = recordings("cycle");
        long moves = standing.stream()
                .flatMap(recording -> recording.replay("presence").stream())
                .filter(event -> event.type() == EventType.MOVED)
                .count();

        // The tags in these recordings are stationary, but about one moved event per tag is expected. A tag arrives in
        // the zone of whichever antenna reads it first. It then moves once, to the zone of its nearest antenna.
        assertThat(moves).isLessThanOrEqualTo(standing.size() * 5L / 4);
    }
}

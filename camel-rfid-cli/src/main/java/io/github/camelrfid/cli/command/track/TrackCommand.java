package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.presence.PresenceRules;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code track} command: replays a file of reads through the presence tracker. */
@Command(
        name = "track",
        header = "Find arrivals, moves and departures in a file of reads.",
        description =
                "Replays the JSON lines of rfid watch, or CSV with the columns time, epc, antenna and rssi, in the"
                        + " file's own time. Prints one line of JSON for each event, and a summary on standard error.",
        footer = {
            "  rfid track reads.csv --zones 1:dock,2:shelf",
            "  rfid track reads.csv --zones 1:outside,2:inside --emit passages"
        })
public final class TrackCommand implements Subcommand {
    /**
     * The heap memory that is set aside for sorting the events, for the recently departed tags, and for the summary.
     * The rest of the heap can hold present tags.
     */
    private static final long RESERVED_BYTES = 64L << 20;

    private static final long BYTES_PER_TAG = 600;

    enum Emit {
        presence,
        passages
    }

    enum Identity {
        epc,
        tid
    }

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The file, or - for standard input.")
    String file = TextInput.STDIN;

    @Option(
            names = "--zones",
            paramLabel = "ANTENNA:ZONE",
            split = ",",
            description = "The zones of antennas. For one reader, write READER/ANTENNA or READER/*.")
    List<String> zones = new ArrayList<>();

    @Option(
            names = "--zone",
            paramLabel = "NAME",
            description = "The zone of all other antennas. The default is the reader's name.")
    @Nullable
    String zone;

    @Option(names = "--emit", paramLabel = "WHAT", description = "presence (the default) or passages.")
    Emit emit = Emit.presence;

    @Option(names = "--arrive-after-reads", paramLabel = "N", description = "A tag arrives at its Nth read.")
    @Nullable
    Integer arriveAfterReads;

    @Option(
            names = "--depart-after",
            paramLabel = "S",
            description = "The wait before an unread tag departs. With --max-depart-after, the shortest wait.")
    @Nullable
    Duration departAfter;

    @Option(
            names = "--max-depart-after",
            paramLabel = "S",
            description = "The longest wait, for a tag with long gaps between its reads.")
    @Nullable
    Duration maxDepartAfter;

    @Option(
            names = "--move-margin-db",
            paramLabel = "DB",
            description = "A tag moves to a zone whose mean signal is stronger by this fixed margin.")
    @Nullable
    Double moveMarginDb;

    @Option(names = "--max-tags", paramLabel = "N", description = "The most tags that are tracked at once.")
    int maxTags = PresenceRules.ADAPTIVE.maxTags();

    @Option(names = "--identify-by", paramLabel = "ID", description = "epc (the default) or tid.")
    Identity identifyBy = Identity.epc;

    @Option(
            names = "--time-format",
            paramLabel = "FORMAT",
            description = "For ambiguous times in CSV: the unit s, ms, us or ns, or the date order dmy or mdy.")
    TimeParser.@Nullable Format timeFormat;

    @Override
    public int run(CliConsole console) throws IOException {
        PresenceRules rules = rules();
        ZoneMap zoneMap = new ZoneMap(zones, zone);
        if (file.equals(TextInput.STDIN) && console.terminal().isAttachedTo(Terminal.StandardStream.IN)) {
            throw CliException.usageError("Give a file of reads, such as the output of rfid watch");
        }
        PresenceReplay replay = new PresenceReplay(
                rules, zoneMap, new PresenceReplaySummary(rules, zoneMap), event -> console.printOut(event.toJson()));
        try (TextInput input = TextInput.open(file, console)) {
            RecordedEventSource unsorted = open(input);
            RecordedEventSource sorted = new SortedEventSource(() -> announce(unsorted.next(), replay, input), input);
            for (RecordedEventSource.Entry entry = sorted.next(); entry != null; entry = sorted.next()) {
                replay.play(entry.event());
            }
        }
        replay.finish().forEach(console::printErr);
        return ExitStatus.OK;
    }

    /**
     * Chooses the JSON or the CSV parser, based on the file's name and its first visible character. Comment lines are
     * not skipped to find that character, because the header row of a CSV file can look like a comment.
     */
    private RecordedEventSource open(TextInput input) {
        while (TextInput.isBlank(input.peek()) && input.peek() != '\t') {
            input.read();
        }
        boolean isJson = input.peek() == '{' || input.peek() == TextInput.END || file.matches("(?i).*\\.(nd)?jsonl?");
        return isJson ? new JsonEventSource(input) : new CsvEventSource(input, timeFormat);
    }

    private static RecordedEventSource.@Nullable Entry announce(
            RecordedEventSource.@Nullable Entry entry, PresenceReplay replay, TextInput input) {
        if (entry != null && !replay.announce(entry.event())) {
            throw input.errorAt(entry.line(), "The file names more than " + PresenceReplay.MAX_READERS + " readers");
        }
        return entry;
    }

    /** Returns how many tags the heap can hold beside the events that are being sorted. */
    private long tagsThatFit() {
        long heapBytes = HeapLimit.HEAP_BYTES;
        long bytesPerTag = emit == Emit.passages ? 2 * BYTES_PER_TAG : BYTES_PER_TAG;
        return (heapBytes - Math.min(RESERVED_BYTES, heapBytes / 4 * 3)) / bytesPerTag;
    }

    /**
     * Builds the presence rules from the command-line flags. If a flag was not given, its rule is left unset, because
     * most unset rules adapt to how each tag is read. Filling in a default value would turn this adaptation off.
     */
    private PresenceRules rules() {
        if (emit == Emit.passages && (arriveAfterReads != null || moveMarginDb != null)) {
            throw CliException.usageError("--arrive-after-reads and --move-margin-db do not apply to --emit passages");
        }
        try {
            PresenceRules rules = PresenceRules.ADAPTIVE
                    .withMaxTags((int) Math.min(maxTags, tagsThatFit()))
                    .withIdentifyByTid(identifyBy == Identity.tid)
                    .withPassages(emit == Emit.passages);
            rules = arriveAfterReads == null ? rules : rules.withArriveAfterReads(arriveAfterReads);
            rules = departAfter == null ? rules : rules.withDepartAfter(departAfter);
            rules = maxDepartAfter == null ? rules : rules.withMaxDepartAfter(maxDepartAfter);
            return moveMarginDb == null ? rules : rules.withMoveMarginDb(moveMarginDb);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()), e);
        }
    }
}

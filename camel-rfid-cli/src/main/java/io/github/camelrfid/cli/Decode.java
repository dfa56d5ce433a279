package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.gs1.Epc;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Decodes GS1 EPCs. */
@Command(
        name = "decode",
        header = "Tell what EPCs stand for.",
        description = "Prints a line of JSON for each: its GS1 identity, or why it has none.",
        footer = {"  rfid decode 3034257BF7194E4000001A85", "  rfid decode --file epcs.txt"})
final class Decode implements Subcommand {
    /** The longest EPC has 62 bytes. */
    static final int MAX_LINE_CHARS = 1024;

    /** A spreadsheet's cell: in quotes, marked as text, or with empty cells beside it. */
    private static final Pattern WRAPPING = Pattern.compile("^[=\"',;\\s]+|[\"',;\\s]+$");

    @Parameters(paramLabel = "HEX", description = "An EPC, without PC and CRC.")
    List<String> epcs = new ArrayList<>();

    @Option(names = "--file", paramLabel = "FILE", description = "A file with one EPC a line, or - for standard input.")
    @Nullable
    String file;

    @Override
    public int run(Console console) throws IOException {
        if (file == null && epcs.isEmpty() && console.terminal().has(Terminal.Channel.IN)) {
            throw Failure.wrongCall("Give an EPC in hex, or --file");
        }
        Results results = new Results(console);
        epcs.forEach(hex -> decode(hex, "", results));
        if (file != null || epcs.isEmpty()) {
            try (Input input = Input.open(requireNonNullElse(file, Input.STANDARD), console)) {
                while (input.skipToContent()) {
                    decodeLine(input, results);
                }
            }
        }
        return results.end();
    }

    private static void decodeLine(Input input, Results results) {
        String place = "Line " + input.line() + ": ";
        StringBuilder line = new StringBuilder();
        while (!input.atLineEnd() && line.length() <= MAX_LINE_CHARS) {
            int c = input.take();
            line.append(Input.isBlank(c) && c != '\t' ? ' ' : (char) c);
        }
        if (line.length() > MAX_LINE_CHARS) {
            results.add(new InvalidRequestException(
                    place + "Not an EPC: it has more than " + MAX_LINE_CHARS + " characters"));
            input.skipLine();
            return;
        }
        // Of a row with several columns, the one that holds an EPC counts.
        String row = unwrapped(line);
        String[] cells = row.split("[,;\t]", -1);
        List<String> epcs = Stream.of(cells)
                .map(Decode::unwrapped)
                .filter(cell -> cells.length > 1 && isEpc(cell))
                .toList();
        String hex = epcs.isEmpty() ? row.replace('\t', ' ') : epcs.get(0);
        if (epcs.size() > 1) {
            results.add(new InvalidRequestException(place + "It has " + epcs.size() + " EPCs. Give each a line"));
        } else if (!hex.isEmpty()) {
            decode(hex, place, results);
        }
    }

    private static String unwrapped(CharSequence cell) {
        return WRAPPING.matcher(cell).replaceAll("");
    }

    private static boolean isEpc(String cell) {
        try {
            Epc.decode(cell);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private static void decode(String hex, String place, Results results) {
        try {
            results.add(Epc.decode(hex).toMap());
        } catch (IllegalArgumentException e) {
            results.add(new InvalidRequestException(place + e.getMessage()));
        }
    }
}

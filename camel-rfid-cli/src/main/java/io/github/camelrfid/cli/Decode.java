package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.InvalidRequestException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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

    @Parameters(paramLabel = "HEX", description = "An EPC, without PC and CRC.")
    List<String> epcs = new ArrayList<>();

    @Option(names = "--file", paramLabel = "FILE", description = "A file with one EPC a line, or - for standard input.")
    @Nullable
    String file;

    private boolean begun;

    @Override
    public int run(Console console) throws IOException {
        if (file == null && epcs.isEmpty() && console.terminal().has(Terminal.Channel.IN)) {
            throw Failure.wrongCall("Give an EPC in hex, or --file");
        }
        epcs.forEach(Arguments::refuseFileName);
        Results results = new Results(console);
        epcs.forEach(hex -> decode(new EpcRow(hex), "", results));
        if (file != null || epcs.isEmpty()) {
            try (Input input = Input.open(requireNonNullElse(file, Input.STANDARD), console)) {
                while (input.skipToContent()) {
                    decodeLine(input, results, console);
                }
            }
        }
        return results.end();
    }

    private void decodeLine(Input input, Results results, Console console) {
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
        EpcRow row = new EpcRow(line.toString());
        if (!begun && row.isHeading()) {
            console.say("rfid: " + place + "Passed over as the columns' names");
        } else if (!row.isEmpty()) {
            decode(row, place, results);
        }
    }

    private void decode(EpcRow row, String place, Results results) {
        try {
            results.add(row.epc().toMap());
            begun = true;
        } catch (IllegalArgumentException e) {
            results.add(new InvalidRequestException(place + e.getMessage()));
        }
    }
}

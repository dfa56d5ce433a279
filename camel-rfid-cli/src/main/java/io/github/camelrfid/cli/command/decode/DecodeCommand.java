package io.github.camelrfid.cli.command.decode;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ResultPrinter;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code decode} command: decodes GS1 EPCs from the arguments, a file or standard input. */
@Command(
        name = "decode",
        header = "Decode EPCs into GS1 identifiers.",
        description =
                "Prints one line of JSON for each EPC, with its GS1 fields or the reason why it cannot be decoded.",
        footer = {"  rfid decode 3034257BF7194E4000001A85", "  rfid decode --file epcs.txt"})
public final class DecodeCommand implements Subcommand {
    /** The longest accepted input line. The longest EPC needs only 124 hex digits. */
    static final int MAX_LINE_CHARS = 1024;

    @Parameters(paramLabel = "HEX", description = "An EPC in hex, without PC and CRC.")
    List<String> epcs = new ArrayList<>();

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "A file with one EPC per line, or - for standard input.")
    @Nullable
    String file;

    private boolean hasDecodedAny;

    @Override
    public int run(CliConsole console) throws IOException {
        if (file == null && epcs.isEmpty() && console.terminal().isAttachedTo(Terminal.StandardStream.IN)) {
            throw CliException.usageError("Give an EPC in hex, or --file");
        }
        epcs.forEach(TextInput::rejectFileName);
        ResultPrinter results = new ResultPrinter(console);
        epcs.forEach(hex -> decode(new EpcLineParser(hex), "", results));
        if (file != null || epcs.isEmpty()) {
            try (TextInput input = TextInput.open(requireNonNullElse(file, TextInput.STDIN), console)) {
                while (input.skipToContent()) {
                    decodeLine(input, results, console);
                }
            }
        }
        return results.finish();
    }

    private void decodeLine(TextInput input, ResultPrinter results, CliConsole console) {
        String linePrefix = "Line " + input.line() + ": ";
        StringBuilder line = new StringBuilder();
        while (!input.isAtLineEnd() && line.length() <= MAX_LINE_CHARS) {
            int c = input.read();
            line.append(TextInput.isBlank(c) && c != '\t' ? ' ' : (char) c);
        }
        if (line.length() > MAX_LINE_CHARS) {
            results.print(new InvalidRequestException(
                    linePrefix + "Not an EPC: it has more than " + MAX_LINE_CHARS + " characters"));
            input.skipLine();
            return;
        }
        EpcLineParser row = new EpcLineParser(line.toString());
        if (!hasDecodedAny && row.isHeading()) {
            console.printErr("rfid: " + linePrefix + "Skipped the header row");
        } else if (!row.isEmpty()) {
            decode(row, linePrefix, results);
        }
    }

    private void decode(EpcLineParser row, String linePrefix, ResultPrinter results) {
        try {
            results.print(row.parse().toMap());
            hasDecodedAny = true;
        } catch (IllegalArgumentException e) {
            results.print(new InvalidRequestException(linePrefix + e.getMessage()));
        }
    }
}

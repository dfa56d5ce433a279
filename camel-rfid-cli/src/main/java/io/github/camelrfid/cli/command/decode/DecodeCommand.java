package io.github.camelrfid.cli.command.decode;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.command.Subcommand;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ResultPrinter;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.TextInput;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code decode} command: decodes GS1 EPCs from the arguments, a file or standard input. */
@Command(
        name = "decode",
        header = "Decode EPCs into GS1 identifiers.",
        description =
                "Prints one line of JSON for each EPC, with its GS1 fields or the reason why it cannot be decoded."
                        + " A TID also gives the chip's maker and model, and an id in ASCII gives its text.",
        footer = {"  rfid decode 3034257BF7194E4000001A85", "  rfid decode --file epcs.txt"})
public final class DecodeCommand implements Subcommand {
    /** The longest accepted input line. The longest EPC needs only 124 hex digits. */
    static final int MAX_LINE_CHARS = 1024;

    /**
     * The longest accepted line of JSON. It is large because a {@code round} event lists all tags of a poll in one
     * line.
     */
    static final int MAX_JSON_CHARS = 4 << 20;

    /** Matches a tag id that is printable ASCII text, optionally padded with zero bytes or spaces. */
    private static final Pattern ASCII_TEXT = Pattern.compile("[\\x00 ]*([!-~][ -~]*[!-~])[\\x00 ]*");

    @Parameters(paramLabel = "HEX", description = "An EPC in hex, without PC and CRC, or a tag URI or a TID.")
    List<String> epcs = new ArrayList<>();

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "A file with one EPC or JSON event per line, or - for standard input.")
    @Nullable
    String file;

    private boolean hasSeenData;

    @Override
    public int run(CliConsole console) throws IOException {
        if (file == null && epcs.isEmpty() && console.terminal().isAttachedTo(Terminal.StandardStream.IN)) {
            throw CliException.usageError("Give an EPC in hex, or --file");
        }
        epcs.forEach(TextInput::rejectFileName);
        ResultPrinter results = new ResultPrinter(console);
        epcs.forEach(text -> decode(text, "", results));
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
        int limit = input.peek() == '{' ? MAX_JSON_CHARS : MAX_LINE_CHARS;
        StringBuilder line = new StringBuilder();
        while (!input.isAtLineEnd() && line.length() <= limit) {
            int c = input.read();
            line.append(TextInput.isBlank(c) && c != '\t' ? ' ' : (char) c);
        }
        EpcLineParser row = line.length() > MAX_LINE_CHARS ? null : new EpcLineParser(line.toString());
        if (row != null && !hasSeenData && row.isHeading()) {
            console.printErr("rfid: " + linePrefix + "Skipped the header row");
        } else if (row == null || !row.isEmpty()) {
            hasSeenData = true;
            decode(line.toString(), linePrefix, results);
        }
        input.skipLine();
    }

    private static void decode(String text, String linePrefix, ResultPrinter results) {
        List<TagRead> reads =
                text.startsWith("{") && text.length() <= MAX_JSON_CHARS ? JsonTagReadParser.of(text) : List.of();
        for (TagRead read : reads) {
            print(() -> JsonTagReadParser.decode(read), read.tagId().toString(), read.tid(), linePrefix, results);
        }
        if (!reads.isEmpty()) {
            return;
        }
        if (text.length() > MAX_LINE_CHARS) {
            results.print(new InvalidRequestException(
                    linePrefix + "Not an EPC: it has more than " + MAX_LINE_CHARS + " characters"
                            + (text.startsWith("{") ? ", and it is not a tag event within the limits for JSON" : "")));
            return;
        }
        EpcLineParser row = new EpcLineParser(text);
        print(row::parse, row.likeliestId().flatMap(HexEpcDecoder::digitsOf).orElse(""), null, linePrefix, results);
    }

    /**
     * Prints the decoded EPC's fields, or the decoding error. In both cases it adds the chip's maker and model if they
     * are known, and the id as text if the id is printable ASCII.
     */
    private static void print(
            Supplier<Epc> decoding, String hex, @Nullable String tid, String linePrefix, ResultPrinter results) {
        Map<String, Object> fields = new LinkedHashMap<>();
        byte[] id;
        try {
            Epc epc = decoding.get();
            fields.putAll(epc.toMap());
            id = epc.bytes();
        } catch (IllegalArgumentException e) {
            fields.putAll(new InvalidRequestException(linePrefix + e.getMessage()).toMap());
            id = hex.length() % 2 == 0 ? Hex.parse(hex) : new byte[0];
        }
        ChipNames.describe(tid == null ? id : Hex.parse(tid), fields);
        Matcher ascii = ASCII_TEXT.matcher(new String(id, StandardCharsets.ISO_8859_1));
        if (ascii.matches()) {
            fields.put("text", ascii.group(1));
        }
        results.print(fields);
    }
}

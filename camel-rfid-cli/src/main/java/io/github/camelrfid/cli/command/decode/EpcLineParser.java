package io.github.camelrfid.cli.command.decode;

import io.github.camelrfid.gs1.Epc;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the id in one line of a list, a spreadsheet export or a reader's log. */
final class EpcLineParser {
    /**
     * Matches what spreadsheets put around a value: quotes, a leading apostrophe or equals sign, and the separators of
     * empty cells.
     */
    private static final Pattern CELL_WRAPPING = Pattern.compile("^[=\"',;|\\s]+|[\"',;|\\s]+$");

    private static final Pattern CELL_SEPARATOR = Pattern.compile("[,;|\t]");

    /**
     * Matches a label such as {@code EPC:} or {@code tagId=}. A label must contain a letter that is not a hex digit, so
     * that hex such as {@code AB:} is not taken for a label.
     */
    private static final Pattern LABEL = Pattern.compile("(?i)\\b(?=[a-f]*[g-z])[a-z_]+\"? ?[:=]");

    private static final Pattern WORD_SEPARATOR = Pattern.compile("[ \"'\\[\\](){}<>]+");
    private static final Pattern SIGNAL_STRENGTH = Pattern.compile("-\\d{1,3}");

    /**
     * Matches a word that looks like mistyped hex, such as {@code 30G4}, because it starts or ends with two hex digits.
     * Such a word must not be ignored: it may be one group of an id that is written in groups, and the other groups
     * alone would give a wrong id.
     */
    private static final Pattern DAMAGED_GROUP =
            Pattern.compile("^(?=.?\\d)\\p{XDigit}{2}|^[^-].*(?=.?\\d)\\p{XDigit}{2}$");

    private static final Pattern TAG_URI = Pattern.compile("(?i)urn:epc:tag:");

    /** Matches a URI or a GS1 element string, so that the digits inside it are not mistaken for a hex id. */
    private static final Pattern TEXT_IDENTITY = Pattern.compile("(?i)(urn:epc:|https?://|\\(\\d{2,4}\\) ?\\d)\\S*");

    private static final Pattern SCIENTIFIC_NOTATION = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");
    private static final Pattern COLUMN_NAME = Pattern.compile("(?i)epc|tag|code|hex|\\b(u|t|rf)?id\\b");

    /**
     * Matches text that marks a line as data and not as a header row: a cell that starts with a number, four digits in
     * a row, eight hex digits in a row, or a label with a value.
     */
    private static final Pattern LOOKS_LIKE_DATA =
            Pattern.compile("(^|[,;|\t]) *[-+]?\\d|\\d{4}|\\p{XDigit}{8}|[:=] *\\w");

    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=.\"?[,;\\s]*");

    /**
     * Hex with fewer digits than this is not treated as an id. It is more likely a counter, a time or a fragment of an
     * id.
     */
    private static final int MIN_ID_DIGITS = 16;

    private final String line;
    private final String row;
    private final List<String> cells;

    EpcLineParser(String line) {
        this.line = line.strip();
        row = unwrap(line);
        cells = CELL_SEPARATOR.splitAsStream(row).map(EpcLineParser::unwrap).toList();
    }

    /** Returns whether the line has no content. Excel's first line {@code sep=;} only names the separator. */
    boolean isEmpty() {
        return row.isEmpty() || SEPARATOR_LINE.matcher(line).matches();
    }

    boolean isHeading() {
        return COLUMN_NAME.matcher(row).find() && !LOOKS_LIKE_DATA.matcher(row).find();
    }

    /**
     * Returns the line's EPC.
     *
     * @throws IllegalArgumentException if the line does not contain exactly one valid EPC
     */
    Epc parse() {
        List<String> epcs = cells.stream()
                .flatMap(EpcLineParser::candidatesIn)
                .filter(EpcLineParser::isEpc)
                .toList();
        if (epcs.size() == 1) {
            return HexEpcDecoder.decode(epcs.get(0));
        }
        List<Integer> uris =
                TAG_URI.matcher(line).results().map(MatchResult::start).toList();
        int count = Math.max(epcs.size(), uris.size());
        if (count > 1) {
            throw new IllegalArgumentException("The line has " + count + " EPCs. Put each on its own line");
        }
        if (!uris.isEmpty()) {
            return parseTagUri(uris.get(0));
        }
        if (TEXT_IDENTITY.matcher(row).find()) {
            throw new IllegalArgumentException("Not an EPC: it is a GS1 identity without a scheme. Use 'rfid encode'");
        }
        if (SCIENTIFIC_NOTATION.matcher(row).find()) {
            throw new IllegalArgumentException(
                    "Not an EPC: a spreadsheet has rounded it as a number. Import that column as text");
        }
        return HexEpcDecoder.decode(likeliestId()
                .orElseThrow(() -> new IllegalArgumentException(
                        "Not an EPC: none of its " + cells.size() + " cells contains an EPC")));
    }

    /**
     * Returns the text that looks most like an id, in a line without a valid EPC. Decoding that text gives the most
     * useful error.
     */
    Optional<String> likeliestId() {
        return cells.stream()
                .flatMap(EpcLineParser::candidatesIn)
                .max(Comparator.comparingInt(String::length))
                .or(() -> HexEpcDecoder.digitsOf(row.replace('\t', ' ')).filter(EpcLineParser::isEpc))
                .or(() -> Optional.of(row).filter(text -> cells.size() == 1));
    }

    /**
     * Parses the tag URI that starts at the given index of the line.
     *
     * <p>Outside quotes, a comma or semicolon is ambiguous: it can end a CSV cell, or belong to the URI's serial
     * number. It is accepted as part of the serial number only if the URI fills the whole line and a percent escape
     * follows, as in the serial number {@code A,B%2F1}.
     */
    private Epc parseTagUri(int start) {
        String text = line.substring(start).split("[\\s|\"]", -1)[0];
        if (line.startsWith("\"", start - 1)
                || (line.equals(text) && text.matches(".*[,;][^,;:]*%.*") && isValid(() -> Epc.fromTagUri(text)))) {
            return Epc.fromTagUri(text);
        }
        String cell = text.split("[,;]", -1)[0];
        if (!cell.equals(text) && isValid(() -> Epc.fromTagUri(cell + ","))) {
            throw new IllegalArgumentException(
                    "It is not clear whether the tag URI ends at its first comma or semicolon."
                            + " Put the URI in double quotes");
        }
        return Epc.fromTagUri(line.startsWith("'", start - 1) ? unwrap(cell) : cell);
    }

    /**
     * Returns the hex strings in a cell that could be an id. A long run of hex digits is a candidate by itself. Short
     * runs that stand next to each other, as in {@code 30 34 25}, are joined into one candidate.
     */
    private static Stream<String> candidatesIn(String cell) {
        List<String> words = new ArrayList<>();
        List<StringBuilder> runs = new ArrayList<>(List.of(new StringBuilder()));
        for (String word : WORD_SEPARATOR.split(
                LABEL.matcher(TEXT_IDENTITY.matcher(cell).replaceAll("uri")).replaceAll(" label "), -1)) {
            Optional<String> digits = HexEpcDecoder.digitsOf(word)
                    .filter(hex -> !SIGNAL_STRENGTH.matcher(word).matches());
            digits.ifPresent(words::add);
            if (digits.isPresent() || DAMAGED_GROUP.matcher(word).find()) {
                runs.get(runs.size() - 1).append(digits.orElse(word));
            } else {
                runs.add(new StringBuilder());
            }
        }
        Stream<String> candidates = words.stream().anyMatch(EpcLineParser::isEpc)
                ? words.stream()
                : runs.stream().map(StringBuilder::toString);
        return candidates.filter(hex -> hex.length() >= MIN_ID_DIGITS || isEpc(hex));
    }

    private static String unwrap(String cell) {
        return CELL_WRAPPING.matcher(cell).replaceAll("");
    }

    private static boolean isEpc(String hex) {
        return isValid(() -> HexEpcDecoder.decode(hex));
    }

    private static boolean isValid(Supplier<Epc> decoding) {
        try {
            return decoding.get() != null;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

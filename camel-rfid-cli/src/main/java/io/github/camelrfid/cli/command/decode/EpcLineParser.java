package io.github.camelrfid.cli.command.decode;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Extracts the EPC from one line of a list, a spreadsheet export or a reader's log. The EPC decoder ignores bits beyond
 * a scheme's length, so neighbouring text must be removed first. Otherwise a second EPC on the line would go unnoticed,
 * or a wrong EPC would be decoded.
 */
final class EpcLineParser {
    /**
     * Matches what spreadsheets put around a value: quotes, a leading apostrophe or equals sign, and the separators of
     * empty cells.
     */
    private static final Pattern CELL_WRAPPING = Pattern.compile("^[=\"',;\\s]+|[\"',;\\s]+$");

    private static final Pattern LOOKS_LIKE_ID = Pattern.compile("(0[xX])?(\\p{XDigit}[ :-]?){16,}");
    private static final Pattern SCIENTIFIC_NOTATION = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");
    private static final Pattern HEADING = Pattern.compile("(?i)(?!.*\\d{4}).*(epc|tag).*");
    private static final int MIN_EPC_BYTES_AFTER_PC = 12;

    private final String row;
    private final List<String> cells;

    EpcLineParser(String line) {
        row = unwrap(line);
        cells = Stream.of(row.split("[,;\t]", -1)).map(EpcLineParser::unwrap).toList();
    }

    boolean isEmpty() {
        return row.isEmpty();
    }

    boolean isHeading() {
        return HEADING.matcher(row).matches();
    }

    /**
     * Returns the line's EPC.
     *
     * @throws IllegalArgumentException if the line does not contain exactly one valid EPC
     */
    Epc parse() {
        List<String> epcs = cells.stream().flatMap(EpcLineParser::epcsIn).toList();
        if (epcs.size() > 1) {
            throw new IllegalArgumentException("The line has " + epcs.size() + " EPCs. Put each on its own line");
        }
        String hex = epcs.isEmpty() ? likeliestCandidate() : epcs.get(0);
        if (beginsWithPc(hex)) {
            throw new IllegalArgumentException(
                    "The value seems to begin with the tag's PC word. Remove the first four digits");
        }
        return Epc.decode(hex);
    }

    private static Stream<String> epcsIn(String cell) {
        List<String> words =
                Stream.of(cell.split(" ", -1)).filter(EpcLineParser::isEpc).toList();
        return words.isEmpty() ? Stream.of(cell).filter(EpcLineParser::isEpc) : words.stream();
    }

    /**
     * For a line without a valid EPC, returns the text that looks most like an EPC, so that decoding it gives the most
     * useful error.
     */
    private String likeliestCandidate() {
        if (SCIENTIFIC_NOTATION.matcher(row).find()) {
            throw new IllegalArgumentException(
                    "Not an EPC: a spreadsheet has rounded it as a number. Import that column as text");
        }
        String whole = row.replace('\t', ' ');
        return cells.stream()
                .filter(LOOKS_LIKE_ID.asMatchPredicate())
                .max(Comparator.comparingInt(String::length))
                .or(() -> Optional.of(whole).filter(text -> cells.size() == 1 || isEpc(text)))
                .orElseThrow(() -> new IllegalArgumentException(
                        "Not an EPC: none of its " + cells.size() + " cells contains an EPC"));
    }

    /**
     * Returns whether the hex starts with a PC (protocol control) word, that is, a word whose length field matches the
     * length of the remaining hex. The common PC values 3000 and 3400 begin with valid EPC headers, so such input would
     * otherwise decode to a wrong EPC.
     */
    private static boolean beginsWithPc(String hex) {
        byte[] id;
        try {
            id = Hex.parse(hex);
        } catch (IllegalArgumentException e) {
            return false;
        }
        int rest = id.length - 2;
        return rest >= MIN_EPC_BYTES_AFTER_PC
                && (id[0] & 0xF8) >> 2 == rest
                && id[1] == 0
                && Epc.tryDecode(Arrays.copyOfRange(id, 2, id.length)).isPresent();
    }

    private static String unwrap(String cell) {
        return CELL_WRAPPING.matcher(cell).replaceAll("");
    }

    private static boolean isEpc(String text) {
        try {
            Epc.decode(text);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

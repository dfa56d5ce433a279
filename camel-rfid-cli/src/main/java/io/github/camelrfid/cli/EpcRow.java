package io.github.camelrfid.cli;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the EPC in a line of a list, a spreadsheet or a reader's log. The codec passes over bits beyond a scheme's length, so
 * what stands beside an EPC must not reach it: that would hide a second one, or make a wrong one.
 */
final class EpcRow {
    /** A spreadsheet's cell: in quotes, marked as text, or with empty cells beside it. */
    private static final Pattern WRAPPING = Pattern.compile("^[=\"',;\\s]+|[\"',;\\s]+$");

    private static final Pattern LIKE_AN_ID = Pattern.compile("(0[xX])?(\\p{XDigit}[ :-]?){16,}");
    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");
    private static final Pattern HEADING = Pattern.compile("(?i)(?!.*\\d{4}).*(epc|tag).*");
    private static final int LEAST_BYTES_BEHIND_A_PC = 12;

    private final String row;
    private final List<String> cells;

    EpcRow(String line) {
        row = unwrapped(line);
        cells = Stream.of(row.split("[,;\t]", -1)).map(EpcRow::unwrapped).toList();
    }

    boolean isEmpty() {
        return row.isEmpty();
    }

    boolean isHeading() {
        return HEADING.matcher(row).matches();
    }

    /** Throws an {@link IllegalArgumentException} that says why there is none. */
    Epc epc() {
        List<String> epcs = cells.stream().flatMap(EpcRow::epcsIn).toList();
        if (epcs.size() > 1) {
            throw new IllegalArgumentException("It has " + epcs.size() + " EPCs. Give each a line");
        }
        String hex = epcs.isEmpty() ? likeliest() : epcs.get(0);
        if (beginsWithPc(hex)) {
            throw new IllegalArgumentException("It seems to begin with the tag's PC. Leave the first four digits out");
        }
        return Epc.decode(hex);
    }

    private static Stream<String> epcsIn(String cell) {
        List<String> words =
                Stream.of(cell.split(" ", -1)).filter(EpcRow::isEpc).toList();
        return words.isEmpty() ? Stream.of(cell).filter(EpcRow::isEpc) : words.stream();
    }

    /** The text whose fault tells most. */
    private String likeliest() {
        if (ROUNDED.matcher(row).find()) {
            throw new IllegalArgumentException(
                    "Not an EPC: a spreadsheet has rounded it as a number. Import that column as text");
        }
        String whole = row.replace('\t', ' ');
        return cells.stream()
                .filter(LIKE_AN_ID.asMatchPredicate())
                .max(Comparator.comparingInt(String::length))
                .or(() -> Optional.of(whole).filter(text -> cells.size() == 1 || isEpc(text)))
                .orElseThrow(() ->
                        new IllegalArgumentException("Not an EPC: none of its " + cells.size() + " cells holds one"));
    }

    /** A PC gives the length of the rest, and the usual ones, 3000 and 3400, begin as two schemes do. */
    private static boolean beginsWithPc(String hex) {
        byte[] id;
        try {
            id = Hex.parse(hex);
        } catch (IllegalArgumentException e) {
            return false;
        }
        int rest = id.length - 2;
        return rest >= LEAST_BYTES_BEHIND_A_PC
                && (id[0] & 0xF8) >> 2 == rest
                && id[1] == 0
                && Epc.tryDecode(Arrays.copyOfRange(id, 2, id.length)).isPresent();
    }

    private static String unwrapped(String cell) {
        return WRAPPING.matcher(cell).replaceAll("");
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

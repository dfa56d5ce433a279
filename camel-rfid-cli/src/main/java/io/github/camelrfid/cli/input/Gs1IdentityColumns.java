package io.github.camelrfid.cli.input;

import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a CSV file that give an item's GS1 identity, and the checks for values that a spreadsheet has damaged. */
final class Gs1IdentityColumns {
    /** The kinds of column that hold a GS1 identification key, such as a GTIN or an SSCC. */
    @SuppressWarnings("ImmutableEnumChecker") // The lists are immutable.
    private enum Key {
        GTIN("01", "21", "gtin", "gtin14", "gtin13", "gtin12", "gtin8", "ean", "ean13", "upc", "upca"),
        SSCC("00", null, "sscc", "sscc18"),
        GRAI("8003", "", "grai"),
        GIAI("8004", null, "giai"),
        GDTI("253", "", "gdti"),
        GSRN("8018", null, "gsrn"),
        GLN("414", "254", "gln");

        final String ai;

        /**
         * The GS1 application identifier of the key's serial number, such as 21 for a GTIN. It is empty if the serial
         * number is appended directly to the key, and null if this kind of key has no serial number.
         */
        final @Nullable String serialAi;

        final List<String> names;

        Key(String ai, @Nullable String serialAi, String... names) {
            this.ai = ai;
            this.serialAi = serialAi;
            this.names = List.of(names);
        }

        @Override
        public String toString() {
            return names.get(0);
        }
    }

    static final String HINT =
            "The header needs the columns gtin and serial, or one of sscc, grai, giai, gdti, gsrn, gln"
                    + " and identity";

    private static final List<String> IDENTITY =
            List.of("identity", "elementstring", "digitallink", "taguri", "uri", "epcuri", "epc", "sgtin");
    private static final List<String> HEADER_NAMES = Stream.concat(
                    IDENTITY.stream(), Stream.of(Key.values()).flatMap(key -> key.names.stream()))
            .toList();
    private static final List<String> SERIAL = List.of("serial", "serialnumber", "serialno", "serialnr", "sn");
    private static final List<String> EXTENSION = List.of("extension");
    private static final List<String> PREFIX_LENGTH = List.of("prefixlength", "companyprefixlength", "gcplength");
    private static final List<String> FILTER = List.of("filter", "filtervalue");

    private static final Pattern SCIENTIFIC_NOTATION =
            Pattern.compile("(?i)\\d+([.,]\\d+)?E\\+\\d+|\\d[.,]\\d+E\\d\\d");
    private static final Pattern FORMATTED_NUMBER =
            Pattern.compile("\\d+[.,]0+|[1-9]\\d{0,2}([.,'\\h]\\d{3})+([.,]0+)?");

    /**
     * Matches what spreadsheets and scripts export for a missing or failed value, such as {@code #N/A} or {@code null}.
     * Without this check, such a text would be encoded as an alphanumeric serial number.
     */
    private static final Pattern MISSING_VALUE =
            Pattern.compile("(?i)#[A-Z/0_]+[!?]?|n/a|NA|NaN|[-+]?inf(inity)?|null|none|undefined|<NA>|-+");

    private static final Pattern DIGIT_GROUPING = Pattern.compile("[\\h-]");

    /** A spreadsheet keeps 15 digits of a number, and replaces the others with zeros. */
    private static final Pattern MAYBE_ROUNDED = Pattern.compile("[1-9]\\d{14}0+");

    private static final int MAX_CELL_CHARS = 1000;
    private static final int GRAI_DIGITS = 13;

    private final CsvInput.Row header;
    private final Map<Key, Integer> keys = new EnumMap<>(Key.class);
    private final Map<List<String>, Integer> others = new HashMap<>();

    Gs1IdentityColumns(CsvInput.Row header) {
        this.header = header;
        for (Key key : Key.values()) {
            keys.put(key, header.indexOf(key.names));
        }
        Stream.of(IDENTITY, SERIAL, EXTENSION, PREFIX_LENGTH, FILTER)
                .forEach(names -> others.put(names, header.indexOf(names)));
    }

    static boolean isHeader(CsvInput.Row row) {
        return row.indexOf(HEADER_NAMES) >= 0;
    }

    /**
     * Returns a column name that this class uses and that the header has more than once. It would be unclear which of
     * the columns to read.
     */
    Optional<String> findRepeatedName() {
        List<String> names =
                header.cells().stream().map(CsvInput::normalizeName).toList();
        return Stream.concat(keys.values().stream(), others.values().stream())
                .filter(index -> index >= 0 && names.lastIndexOf(names.get(index)) != index)
                .map(names::get)
                .findFirst();
    }

    /**
     * Returns the encoder for a row. If the row has a company prefix length or a filter value, that value overrides the
     * one in {@code defaults}.
     */
    EpcEncoder encoderFor(CsvInput.Row row, EpcEncoder defaults) {
        EpcEncoder encoder = number(row, PREFIX_LENGTH)
                .map(defaults::withCompanyPrefixLength)
                .orElse(defaults);
        return number(row, FILTER).map(encoder::withFilter).orElse(encoder);
    }

    /**
     * Returns the row's identity as text for an {@link EpcEncoder}. A GLN (location number) column often only says
     * where an item is, so the GLN becomes the identity only if the file has no other column with a GS1 key.
     */
    String identityOf(CsvInput.Row row) {
        boolean onlyGln = keys.entrySet().stream().allMatch(key -> key.getKey() == Key.GLN || key.getValue() < 0);
        List<Key> present = Stream.of(Key.values())
                .filter(key -> (key != Key.GLN || onlyGln) && !cell(row, key).isEmpty())
                .toList();
        if (present.size() > 1) {
            throw new IllegalArgumentException("The row has both a " + present.get(0) + " and a " + present.get(1)
                    + ", and a tag can carry only one. Remove the other column");
        }
        if (!present.isEmpty()) {
            return linkOf(row, present.get(0));
        }
        if (cell(row, IDENTITY).isEmpty()) {
            throw new IllegalArgumentException("The row has no identity: its "
                    + Stream.of(Key.values())
                            .filter(key -> keys.getOrDefault(key, -1) >= 0)
                            .map(Key::toString)
                            .findFirst()
                            .orElse("identity")
                    + " is empty");
        }
        return cell(row, IDENTITY);
    }

    /**
     * Returns whether a spreadsheet may have rounded a long number in the row. Such a number has only zeros after its
     * fifteenth digit.
     */
    boolean mayBeRounded(CsvInput.Row row) {
        return Stream.concat(Stream.of(Key.values()).map(key -> cell(row, key)), Stream.of(cell(row, SERIAL)))
                .anyMatch(MAYBE_ROUNDED.asMatchPredicate());
    }

    /**
     * Builds the row's identity as a GS1 Digital Link, because that form escapes the serial number. In a GS1 element
     * string, a serial number such as A(10)B would be split into two elements.
     */
    private String linkOf(CsvInput.Row row, Key key) {
        String value = requireUndamaged(key.toString(), cell(row, key));
        if (key != Key.GIAI && key != Key.GRAI && key != Key.GDTI) {
            value = DIGIT_GROUPING.matcher(value).replaceAll("");
        }
        if ((key == Key.GTIN && value.matches("\\d{7}|\\d{9,11}"))
                || (key == Key.SSCC && value.matches("\\d{15,17}"))) {
            throw new IllegalArgumentException(
                    "The " + key + " " + value + " has only " + value.length()
                            + " digits. A spreadsheet may have removed its leading zeros. Format the column as text, and enter the values again");
        }
        if (key == Key.SSCC && value.matches("00\\d{18}")) {
            value = value.substring(key.ai.length());
        }
        String serial =
                key.serialAi == null ? "" : requireUndamaged("serial", cell(row, key == Key.GLN ? EXTENSION : SERIAL));
        if (key == Key.GTIN && serial.isEmpty()) {
            throw new IllegalArgumentException("The row has a gtin but no serial");
        }
        if (key == Key.GRAI && value.length() == GRAI_DIGITS) {
            value = "0" + value;
        }
        String serialPath = serial.isEmpty() || "".equals(key.serialAi) ? "" : "/" + key.serialAi + "/";
        return "https://id.gs1.org/" + key.ai + "/" + escape(value) + serialPath + escape(serial);
    }

    private static String requireUndamaged(String column, String value) {
        if (value.length() > MAX_CELL_CHARS) {
            throw new IllegalArgumentException("The " + column + " has more than " + MAX_CELL_CHARS + " characters");
        }
        if (MISSING_VALUE.matcher(value).matches()) {
            throw new IllegalArgumentException(
                    "The " + column + " " + TextUtils.quoted(value)
                            + " stands for a missing value. Enter the value. If it is right, give the row as an element string");
        }
        if (SCIENTIFIC_NOTATION.matcher(value).matches()) {
            throw new IllegalArgumentException(
                    "The " + column + " " + TextUtils.quoted(value)
                            + " is in scientific notation: a spreadsheet has rounded it. Format the column as text, and enter the values again");
        }
        if (FORMATTED_NUMBER.matcher(value).matches()) {
            throw new IllegalArgumentException("The " + column + " " + TextUtils.quoted(value)
                    + " looks like a number that a spreadsheet has formatted. Format the column as text");
        }
        return value;
    }

    private static String escape(String value) {
        return value.chars()
                .mapToObj(c -> c < 0x80 && !Character.isLetterOrDigit(c) ? "%" + Hex.ofByte(c) : Character.toString(c))
                .collect(Collectors.joining());
    }

    private Optional<Integer> number(CsvInput.Row row, List<String> column) {
        String text = cell(row, column);
        if (!text.matches("\\d{0,2}")) {
            throw new IllegalArgumentException(
                    "The " + column.get(0) + " " + TextUtils.quoted(text) + " is not a small whole number");
        }
        return text.isEmpty() ? Optional.empty() : Optional.of(Integer.parseInt(text));
    }

    private String cell(CsvInput.Row row, Key key) {
        return withoutTextMark(row.cell(keys.getOrDefault(key, -1)));
    }

    private String cell(CsvInput.Row row, List<String> column) {
        return withoutTextMark(row.cell(others.getOrDefault(column, -1)));
    }

    /** People type an apostrophe before a number so that a spreadsheet treats the number as text. */
    private static String withoutTextMark(String cell) {
        return cell.matches("'\\d+") ? cell.substring(1) : cell;
    }
}

package io.github.camelrfid.cli.input;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.gs1.internal.MissingPrefixLengthException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the items to encode from a CSV file with a header row, or from a list with one identity on each line. Rows are
 * streamed, and a bad row does not affect the following rows.
 */
public final class ItemListReader {
    /**
     * One row of the file.
     *
     * @param row the number of the row as a spreadsheet or an editor shows it, so a header is row 1
     * @param mayBeRounded whether a long number in the row ends in zeros, as it would after a spreadsheet had rounded it
     * @param encoding returns the row's EPC, or throws an {@link IllegalArgumentException} with the reason
     */
    public record Item(long row, boolean mayBeRounded, Supplier<Epc> encoding) {}

    public static final String ROUNDING_WARNING =
            "A number has only zeros after its 15th digit, so a spreadsheet may have rounded it";

    private static final int PEEK_CHARS = 16;
    private static final Pattern STARTS_AN_IDENTITY =
            Pattern.compile("(?i)[\"']?(\\(\\d{2,4}\\)|\\[\\d{2,4}\\]|\\]\\w\\d|https?://|urn:|[\\x1D^]?\\d{12}).*");

    /**
     * Matches a line that a spreadsheet has exported as one quoted cell. Separators may follow, if the row has further,
     * empty cells.
     */
    private static final Pattern QUOTED = Pattern.compile("\"(.*)\"[,;\t]*");

    private final TextInput input;
    private final EpcEncoder encoder;
    private final Supplier<@Nullable Item> rows;

    public ItemListReader(TextInput input, EpcEncoder encoder) {
        this.input = input;
        this.encoder = encoder;
        if (!input.skipToContent()
                || STARTS_AN_IDENTITY.matcher(input.peekLine(PEEK_CHARS)).matches()) {
            rows = this::nextLine;
            return;
        }
        CsvInput csv = CsvInput.open(input, Gs1IdentityColumns::isHeader, Gs1IdentityColumns.HINT);
        Gs1IdentityColumns columns = new Gs1IdentityColumns(csv.header());
        columns.findRepeatedName().ifPresent(name -> {
            throw input.errorAt(csv.header().line(), "The header has the column " + name + " twice. Remove one");
        });
        rows = () -> nextRow(csv, columns);
    }

    /** Returns the next item, or null at the end of the file. */
    public @Nullable Item next() {
        return rows.get();
    }

    /**
     * Encodes a GS1 identity as an EPC. If that fails because the length of the company prefix is unknown, the error
     * message tells the user to give {@code --prefix-length}.
     */
    public static Epc encode(EpcEncoder encoder, String identity) {
        try {
            return encoder.encode(identity);
        } catch (MissingPrefixLengthException e) {
            throw new IllegalArgumentException(e.getMessage() + ". Give --prefix-length", e);
        }
    }

    private @Nullable Item nextRow(CsvInput csv, Gs1IdentityColumns columns) {
        CsvInput.Row row = csv.next();
        return row == null
                ? null
                : new Item(
                        row.line(),
                        columns.mayBeRounded(row),
                        () -> encode(columns.encoderFor(row, encoder), columns.identityOf(row)));
    }

    private @Nullable Item nextLine() {
        while (input.skipToContent()) {
            long line = input.line();
            String text = input.readLine(CsvInput.MAX_ROW_CHARS).strip();
            if (!text.matches("[,;\\s]*")) {
                return new Item(line, false, () -> encode(encoder, unquote(text)));
            }
        }
        return null;
    }

    /**
     * Returns the line without a spreadsheet's quotes. An unquoted line with a comma or semicolon inside is refused,
     * because that character could either belong to the serial number or separate two cells.
     */
    private static String unquote(String line) {
        Matcher quoted = QUOTED.matcher(line);
        if (quoted.matches() && !quoted.group(1).replace("\"\"", "").contains("\"")) {
            return quoted.group(1).replace("\"\"", "\"");
        }
        if (line.matches("(?s).*[,;\t].*")) {
            throw new IllegalArgumentException("The line seems to have several cells, but the file has no header row. "
                    + Gs1IdentityColumns.HINT + ". If the line is one identity, put it in double quotes");
        }
        return line;
    }
}

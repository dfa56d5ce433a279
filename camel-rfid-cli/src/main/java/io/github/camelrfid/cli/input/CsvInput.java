package io.github.camelrfid.cli.input;

import io.github.camelrfid.cli.error.CliException;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a CSV file with a header row, as spreadsheets and readers' tools save it. The separator is detected from the
 * header. Title rows above the header, empty rows, comment rows and repeated headers are skipped. Rows are streamed, so
 * memory does not depend on the length of the file.
 */
public final class CsvInput {
    /**
     * The longest accepted row. This limit also stops a quote that is never closed from consuming the rest of the file.
     */
    public static final int MAX_ROW_CHARS = 65_536;

    /** The header must be within this many lines from the start. */
    public static final int MAX_TITLE_LINES = 100;

    private static final String SEPARATORS = ",;\t|";

    /** Excel takes the separator from a first line such as {@code sep=;}. */
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"\\p{Alnum}])\"?[,;\t ]*");

    private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^\\p{L}\\p{N}]");

    /**
     * One row of the file.
     *
     * @param line the line on which the row starts, counted from 1
     * @param cells the cells without surrounding blanks
     */
    public record Row(long line, List<String> cells) {
        /** Returns a cell, or an empty string if the index is negative or the row ends before it. */
        public String cell(int index) {
            return index >= 0 && index < cells.size() ? cells.get(index) : "";
        }

        /**
         * Returns the index of the column that has one of the given names, or -1. This row must be the header. If
         * several names occur, the earliest in {@code names} wins. The names must be in the form that
         * {@link CsvInput#normalizeName} returns.
         */
        public int indexOf(List<String> names) {
            List<String> own = cells.stream().map(CsvInput::normalizeName).toList();
            return names.stream()
                    .filter(own::contains)
                    .findFirst()
                    .map(own::indexOf)
                    .orElse(-1);
        }
    }

    private final TextInput input;
    private final Row header;
    private final Iterator<CSVRecord> records;
    private long rowLine;
    private int rowChars;

    private CsvInput(TextInput input, Row header, char separator) {
        this.input = input;
        this.header = header;
        try {
            this.records =
                    CSVParser.parse(new LineByLineReader(), format(separator)).iterator();
        } catch (IOException e) {
            throw CliException.fileError("read", input.name(), e);
        }
    }

    /**
     * Opens the CSV data, and reads it up to and including the header row. The caller closes {@code input}.
     *
     * @param isHeader returns true for the header row, and false for a title row above it
     * @param headerHint a sentence that says which columns are needed. It is added to the error if no header is found
     */
    public static CsvInput open(TextInput input, Predicate<Row> isHeader, String headerHint) {
        String separators = SEPARATORS;
        for (int i = 0; i < MAX_TITLE_LINES && input.peek() != TextInput.END; i++) {
            long line = input.line();
            String text = input.readLine(MAX_ROW_CHARS).replace("\uFEFF", "");
            Matcher declared = SEPARATOR_LINE.matcher(text);
            if (declared.matches()) {
                separators = declared.group(1);
                continue;
            }
            CsvInput csv = openAtHeader(input, line, text, separators, isHeader);
            if (csv != null) {
                return csv;
            }
        }
        throw CliException.usageError("Cannot read " + input.name() + ": it has no header row in its first "
                + MAX_TITLE_LINES + " lines. " + headerHint);
    }

    /**
     * Tries to parse the line as the header row with each possible separator, and uses the separator that gives the
     * most columns. Returns null if the line is not a header.
     */
    private static @Nullable CsvInput openAtHeader(
            TextInput input, long line, String text, String separators, Predicate<Row> isHeader) {
        Row best = null;
        char bestSeparator = ',';
        for (int i = 0; i < separators.length(); i++) {
            Row row = new Row(line, split(text, separators.charAt(i)));
            if ((best == null || row.cells().size() > best.cells().size()) && isHeader.test(row)) {
                best = row;
                bestSeparator = separators.charAt(i);
            }
        }
        return best == null ? null : new CsvInput(input, best, bestSeparator);
    }

    private static List<String> split(String line, char separator) {
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream().findFirst().map(CsvInput::cellsOf).orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            // With this separator, the line's quotes are not valid CSV. Return no cells, so that the separator is not
            // chosen.
            return List.of();
        }
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** Reduces a column name to its letters and digits in lower case: {@code RSSI (dBm)} becomes {@code rssidbm}. */
    public static String normalizeName(String name) {
        return NOT_IN_A_NAME.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    public Row header() {
        return header;
    }

    /**
     * Returns the next row with data, or null at the end of the file. A row with more cells than the header is an
     * error, because its values would be taken from the wrong columns.
     */
    public @Nullable Row next() {
        for (Row row = readRow(); row != null; row = readRow()) {
            List<String> cells = row.cells();
            if (isEmpty(cells) || cells.equals(header.cells()) || isComment(row.cell(0))) {
                continue;
            }
            int columns = header.cells().size();
            if (cells.size() > columns && !isEmpty(cells.subList(columns, cells.size()))) {
                throw input.errorAt(
                        row.line(),
                        "The row has " + cells.size() + " cells, but the header has " + columns
                                + ". Put a value that contains the separator in double quotes");
            }
            return row;
        }
        return null;
    }

    private @Nullable Row readRow() {
        rowLine = input.line();
        rowChars = 0;
        try {
            return records.hasNext() ? new Row(rowLine, cellsOf(records.next())) : null;
        } catch (UncheckedIOException e) {
            throw input.errorAt(rowLine, "A quoted cell is not closed, or text follows its closing quote");
        }
    }

    private static boolean isEmpty(List<String> cells) {
        return cells.stream().allMatch(String::isEmpty);
    }

    /**
     * Returns whether the row is a comment, or the three backticks that end a Markdown code block. A leading {@code #}
     * marks a comment only if it stands alone or a space follows. A spreadsheet's error value, such as {@code #N/A}, is
     * therefore treated as data, and the caller can report it as invalid.
     */
    private static boolean isComment(String firstCell) {
        return firstCell.startsWith("//")
                || firstCell.equals("```")
                || firstCell.equals("#")
                || firstCell.startsWith("# ");
    }

    private static List<String> cellsOf(CSVRecord record) {
        String[] cells = new String[record.size()];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = clean(record.get(i));
        }
        return List.of(cells);
    }

    /** Removes surrounding blanks, and the formula {@code ="0123"} with which exports protect leading zeros. */
    private static String clean(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && TextInput.isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && TextInput.isBlank(cell.charAt(to - 1))) {
            to--;
        }
        boolean isFormula = to - from >= 3 && cell.startsWith("=\"", from) && cell.charAt(to - 1) == '"';
        return isFormula ? cell.substring(from + 2, to - 1) : cell.substring(from, to);
    }

    /**
     * Gives the parser at most one line at a time. The parser then never reads past the current row, so the input's
     * line number and {@code rowChars} belong to that row.
     */
    private final class LineByLineReader extends Reader {
        @Override
        public int read(char[] buffer, int offset, int length) {
            int count = 0;
            while (count < length && input.peek() != TextInput.END) {
                int c = input.read();
                buffer[offset + count++] = (char) c;
                if (c == '\n') {
                    break;
                }
            }
            rowChars += count;
            if (rowChars > MAX_ROW_CHARS) {
                throw input.errorAt(
                        rowLine,
                        "The row has more than " + MAX_ROW_CHARS + " characters. Check that its quotes are closed");
            }
            return count == 0 && length > 0 ? TextInput.END : count;
        }

        @Override
        public void close() {}
    }
}

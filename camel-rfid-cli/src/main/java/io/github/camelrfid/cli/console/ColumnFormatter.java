package io.github.camelrfid.cli.console;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Aligns text cells in columns. */
public final class ColumnFormatter {
    private ColumnFormatter() {}

    /** Pads each column to the width of its widest cell. All rows must have the same number of cells. */
    public static List<String> formatRows(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream().map(row -> formatRow(row, widths)).toList();
    }

    /**
     * Pads the cells to the given widths. A cell that is too wide is not truncated, and shifts the following cells
     * right.
     */
    public static String formatRow(List<String> cells, int... widths) {
        StringJoiner line = new StringJoiner("  ");
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            int width = i < widths.length ? widths[i] : 0;
            line.add(cell + " ".repeat(Math.max(0, width - cell.length())));
        }
        return line.toString().stripTrailing();
    }

    /** Shortens text that is longer than {@code width}, and ends the shortened text with an ellipsis. */
    public static String truncate(String text, int width) {
        if (text.length() <= width) {
            return text;
        }
        return width < 1 ? "" : text.substring(0, width - 1) + "…";
    }
}

package io.github.camelrfid.cli.console;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Sets cells under one another. */
public final class ColumnFormatter {
    private ColumnFormatter() {}

    /** The rows have equally many cells. */
    public static List<String> formatRows(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream().map(row -> formatRow(row, widths)).toList();
    }

    /** A cell that is wider than its column, or has none, pushes the rest aside. */
    public static String formatRow(List<String> cells, int... widths) {
        StringJoiner line = new StringJoiner("  ");
        for (int i = 0; i < cells.size(); i++) {
            line.add(cells.get(i)
                    + " "
                            .repeat(
                                    i < widths.length
                                            ? Math.max(
                                                    0, widths[i] - cells.get(i).length())
                                            : 0));
        }
        return line.toString().stripTrailing();
    }

    /** Ends in an ellipsis where it is wider. */
    public static String truncate(String text, int width) {
        if (text.length() <= width) {
            return text;
        }
        return width < 1 ? "" : text.substring(0, width - 1) + "…";
    }
}

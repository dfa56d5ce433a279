package io.github.camelrfid.cli.command.watch;

import static io.github.camelrfid.cli.console.ColumnFormatter.truncate;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Renders the {@code watch} table for a given screen size. If the screen is too narrow, the least important columns are
 * dropped.
 */
final class TableRenderer {
    private static final String GAP = "  ";
    private static final int BAR_CELLS = 10;
    private static final int WEAKEST_DBM = -85;
    private static final int STRONGEST_DBM = -35;
    private static final int MAX_NAME_CHARS = 24;
    private static final int MIN_TAG_CHARS = 12;
    private static final int USUAL_TAG_CHARS = 24;

    private static final String BOLD = "1";
    private static final String DIM = "2";
    private static final String RED = "31";
    private static final String GREEN = "32";
    private static final String YELLOW = "33";

    /** The columns, from left to right. */
    private enum Column {
        TAG(0, false),
        SIGNAL(1, false),
        DBM(2, true),
        ANT(6, true),
        ZONE(1, false),
        STATE(5, false),
        READS(3, true),
        SEEN(4, true),
        READER(4, false),
        TID(7, false),
        IDENTITY(8, false);

        /** If the screen is too narrow for all columns, the column with the highest value is hidden first. */
        final int dropPriority;

        final boolean rightAligned;

        Column(int dispensable, boolean number) {
            this.dropPriority = dispensable;
            this.rightAligned = number;
        }

        String heading() {
            return this == DBM ? "dBm" : name();
        }
    }

    private final TagTableModel.Snapshot snapshot;
    private final int screenWidth;
    private final boolean colours;
    private final boolean severalReaders;

    TableRenderer(TagTableModel.Snapshot snapshot, int columns, boolean colours) {
        this.snapshot = snapshot;
        this.screenWidth = columns;
        this.colours = colours;
        this.severalReaders = snapshot.links().size() > 1
                || snapshot.rows().stream()
                        .map(row -> row.last().reader())
                        .distinct()
                        .skip(1)
                        .findAny()
                        .isPresent();
    }

    /** Returns at most {@code height} lines. A non-empty {@code message} is shown below the table. */
    List<String> render(int height, String message) {
        List<String> lines = new ArrayList<>(statusLines());
        if (!snapshot.inputs().isEmpty()) {
            lines.add(truncate(inputsLine(), screenWidth));
        }
        List<String> footer = message.isEmpty()
                ? List.of()
                : List.of("", colourize(DIM, truncate(TextUtils.printable(message), screenWidth)));
        lines.add("");
        int maxRows = Math.max(1, height - lines.size() - footer.size() - 1);
        List<TagTableModel.Row> all = snapshot.rows();
        List<TagTableModel.Row> shown = all.size() <= maxRows ? all : all.subList(0, maxRows - 1);
        if (all.isEmpty()) {
            lines.add(truncate("No tag has been read yet.", screenWidth));
        } else {
            lines.addAll(tableLines(shown));
        }
        if (shown.size() < all.size()) {
            lines.add(colourize(DIM, truncate("… and " + (all.size() - shown.size()) + " more", screenWidth)));
        }
        lines.addAll(footer);
        return lines.subList(0, Math.min(lines.size(), Math.max(1, height)));
    }

    private List<String> statusLines() {
        List<LinkEvent> links = snapshot.links();
        List<LinkEvent> down = links.stream()
                .filter(link -> link.type() == EventType.LINK_DOWN)
                .toList();
        long present = snapshot.rows().stream()
                .filter(row -> row.isPresent(snapshot.time()))
                .count();
        String counts = GAP
                + GAP
                + present
                + (present == 1 ? " tag, " : " tags, ")
                + snapshot.events()
                + (snapshot.events() == 1 ? " event" : " events");
        if (links.isEmpty()) {
            return List.of(headline(YELLOW, "○ connecting", counts));
        }
        String readers = links.size() == 1 ? formatName(links.get(0).reader()) : links.size() + " readers";
        if (down.isEmpty()) {
            return List.of(headline(GREEN, "● up", GAP + readers + counts));
        }
        LinkEvent first = down.get(0);
        String reason = (links.size() == 1 ? "" : formatName(first.reader()) + ": ")
                + TextUtils.printable(String.valueOf(first.reason()));
        return List.of(
                headline(RED, links.size() == 1 ? "○ down" : "○ " + down.size() + " down", GAP + readers + counts),
                truncate(reason, screenWidth));
    }

    private String inputsLine() {
        StringJoiner line = new StringJoiner(", ", "Inputs: ", "");
        for (InputEvent input : snapshot.inputs()) {
            line.add((severalReaders ? formatName(input.reader()) + " " : "")
                    + input.pin()
                    + (input.on() ? " on" : " off"));
        }
        return line.toString();
    }

    private String headline(String colour, String state, String rest) {
        return colourize(colour, truncate(state, screenWidth)) + truncate(rest, screenWidth - state.length());
    }

    private List<String> tableLines(List<TagTableModel.Row> rows) {
        Map<Column, Integer> widths = widths(rows);
        List<String> lines = new ArrayList<>(List.of(colourize(BOLD, formatLine(widths, Column::heading, ""))));
        for (TagTableModel.Row row : rows) {
            boolean present = row.isPresent(snapshot.time());
            String line = formatLine(
                    widths,
                    column -> cell(column, row),
                    present ? signalColour(row.last().rssiDbm()) : "");
            lines.add(present ? line : colourize(DIM, line));
        }
        return lines;
    }

    private Map<Column, Integer> widths(List<TagTableModel.Row> rows) {
        Map<Column, Integer> widths = new EnumMap<>(Column.class);
        for (Column column : Column.values()) {
            int widest = rows.stream()
                    .mapToInt(row -> cell(column, row).length())
                    .max()
                    .orElse(0);
            if (widest > 0 || column == Column.TAG) {
                widths.put(column, Math.max(widest, column.heading().length()));
            }
        }
        shrinkTag(widths, USUAL_TAG_CHARS);
        while (excessWidth(widths) > 0 && widths.size() > 1) {
            Column toDrop = Collections.max(widths.keySet(), Comparator.comparingInt(column -> column.dropPriority));
            if (toDrop.dropPriority <= Column.DBM.dropPriority) {
                shrinkTag(widths, MIN_TAG_CHARS);
            }
            if (excessWidth(widths) > 0) {
                widths.remove(toDrop);
            }
        }
        int wholeTag = rows.stream()
                .mapToInt(row -> cell(Column.TAG, row).length())
                .max()
                .orElse(0);
        widths.merge(Column.TAG, wholeTag, Math::max);
        shrinkTag(widths, 1);
        return widths;
    }

    private void shrinkTag(Map<Column, Integer> widths, int minWidth) {
        int excess = Math.max(0, excessWidth(widths));
        widths.computeIfPresent(Column.TAG, (tag, width) -> Math.min(width, Math.max(minWidth, width - excess)));
    }

    private int excessWidth(Map<Column, Integer> widths) {
        return widths.values().stream().mapToInt(width -> width + GAP.length()).sum() - GAP.length() - screenWidth;
    }

    private String formatLine(Map<Column, Integer> widths, Function<Column, String> cells, String signalColour) {
        StringJoiner line = new StringJoiner(GAP);
        widths.forEach((column, width) -> {
            String cell = cells.apply(column);
            // Truncate on the left, because tag ids usually differ in their last digits.
            String text = cell.length() > width ? "…" + cell.substring(cell.length() - width + 1) : cell;
            String padding = " ".repeat(width - text.length());
            line.add(
                    column.rightAligned
                            ? padding + text
                            : colourize(column == Column.SIGNAL ? signalColour : "", text) + padding);
        });
        return line.toString().stripTrailing();
    }

    private String cell(Column column, TagTableModel.Row row) {
        TagEvent tag = row.last();
        boolean read = tag.type() == EventType.READ;
        return switch (column) {
            case TAG -> tag.tagId().toString();
            case SIGNAL -> signalBar(tag.rssiDbm());
            case DBM -> Objects.toString(tag.rssiDbm(), "");
            case ANT -> Objects.toString(tag.antenna(), "");
            case ZONE ->
                (tag.type() == EventType.PASSED ? formatName(String.valueOf(tag.fromZone())) + " → " : "")
                        + formatName(requireNonNullElse(tag.zone(), ""));
            case STATE -> read ? "" : tag.type().toString();
            case READS -> read ? Long.toString(row.count()) : "";
            case SEEN -> formatAge(Duration.between(row.seen(), snapshot.time()));
            case READER -> severalReaders ? formatName(tag.reader()) : "";
            case TID -> requireNonNullElse(row.tid(), "");
            case IDENTITY -> identity(tag);
        };
    }

    private static String identity(TagEvent tag) {
        Epc epc = tag.epc();
        if (epc == null) {
            return tag.tagType() == TagType.GEN2 ? "" : tag.tagType().toString();
        }
        return TextUtils.printable(Objects.requireNonNullElseGet(epc.elementString(), epc::epcisUri));
    }

    private static String signalBar(@Nullable Integer rssiDbm) {
        if (rssiDbm == null) {
            return "";
        }
        int cells =
                Math.max(1, Math.min(BAR_CELLS, (rssiDbm - WEAKEST_DBM) * BAR_CELLS / (STRONGEST_DBM - WEAKEST_DBM)));
        return "█".repeat(cells) + "░".repeat(BAR_CELLS - cells);
    }

    private static String signalColour(@Nullable Integer rssiDbm) {
        return rssiDbm == null || rssiDbm >= -60 ? GREEN : rssiDbm >= -72 ? YELLOW : RED;
    }

    private static String formatAge(Duration age) {
        if (age.toSeconds() < 2) {
            return "now";
        }
        return age.toMinutes() < 2
                ? age.toSeconds() + "s"
                : age.toHours() < 2 ? age.toMinutes() + "m" : age.toHours() + "h";
    }

    private static String formatName(String text) {
        return truncate(TextUtils.printable(text), MAX_NAME_CHARS);
    }

    private String colourize(String colour, String text) {
        return colours && !colour.isEmpty() ? "\033[" + colour + "m" + text + "\033[0m" : text;
    }
}

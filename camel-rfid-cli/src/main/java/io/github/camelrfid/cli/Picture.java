package io.github.camelrfid.cli;

import static io.github.camelrfid.cli.Columns.cut;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Texts;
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

/** Lays the table out for a width and a height. Where there is too little room, the least telling columns go first. */
final class Picture {
    private static final String GAP = "  ";
    private static final int BAR_CELLS = 10;
    private static final int WEAKEST_DBM = -85;
    private static final int STRONGEST_DBM = -35;
    private static final int MAX_NAME_CHARS = 24;
    private static final int LEAST_TAG_CHARS = 12;
    private static final int USUAL_TAG_CHARS = 24;

    private static final String BOLD = "1";
    private static final String DIM = "2";
    private static final String RED = "31";
    private static final String GREEN = "32";
    private static final String YELLOW = "33";

    /** From left to right. */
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
        IDENTITY(7, false);

        /** The highest goes first. */
        final int dispensable;

        final boolean number;

        Column(int dispensable, boolean number) {
            this.dispensable = dispensable;
            this.number = number;
        }

        String heading() {
            return this == DBM ? "dBm" : name();
        }
    }

    private final Tally.Snapshot snapshot;
    private final int columns;
    private final boolean colours;
    private final boolean severalReaders;

    Picture(Tally.Snapshot snapshot, int columns, boolean colours) {
        this.snapshot = snapshot;
        this.columns = columns;
        this.colours = colours;
        this.severalReaders = snapshot.links().size() > 1
                || snapshot.rows().stream()
                        .map(row -> row.last().reader())
                        .distinct()
                        .skip(1)
                        .findAny()
                        .isPresent();
    }

    /** At most so many lines. The message, if there is one, stands in the last. */
    List<String> lines(int height, String message) {
        List<String> lines = new ArrayList<>(status());
        List<String> footer =
                message.isEmpty() ? List.of() : List.of("", paint(DIM, cut(Texts.printable(message), columns)));
        lines.add("");
        int room = Math.max(1, height - lines.size() - footer.size() - 1);
        List<Tally.Row> all = snapshot.rows();
        List<Tally.Row> shown = all.size() <= room ? all : all.subList(0, room - 1);
        if (all.isEmpty()) {
            lines.add(cut("No tag has been read yet.", columns));
        } else {
            lines.addAll(table(shown));
        }
        if (shown.size() < all.size()) {
            lines.add(paint(DIM, cut("… and " + (all.size() - shown.size()) + " more", columns)));
        }
        lines.addAll(footer);
        return lines.subList(0, Math.min(lines.size(), Math.max(1, height)));
    }

    private List<String> status() {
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
        String who = links.size() == 1 ? name(links.get(0).reader()) : links.size() + " readers";
        if (down.isEmpty()) {
            return List.of(headline(GREEN, "● up", GAP + who + counts));
        }
        LinkEvent first = down.get(0);
        String reason = (links.size() == 1 ? "" : name(first.reader()) + ": ")
                + Texts.printable(String.valueOf(first.reason()));
        return List.of(
                headline(RED, links.size() == 1 ? "○ down" : "○ " + down.size() + " down", GAP + who + counts),
                cut(reason, columns));
    }

    private String headline(String colour, String state, String rest) {
        return paint(colour, cut(state, columns)) + cut(rest, columns - state.length());
    }

    private List<String> table(List<Tally.Row> rows) {
        Map<Column, Integer> widths = widths(rows);
        List<String> lines = new ArrayList<>(List.of(paint(BOLD, line(widths, Column::heading, ""))));
        for (Tally.Row row : rows) {
            boolean present = row.isPresent(snapshot.time());
            String line = line(
                    widths,
                    column -> cell(column, row),
                    present ? signalColour(row.last().rssiDbm()) : "");
            lines.add(present ? line : paint(DIM, line));
        }
        return lines;
    }

    private Map<Column, Integer> widths(List<Tally.Row> rows) {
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
        while (excess(widths) > 0 && widths.size() > 1) {
            Column least = Collections.max(widths.keySet(), Comparator.comparingInt(column -> column.dispensable));
            if (least.dispensable <= Column.DBM.dispensable) {
                shrinkTag(widths, LEAST_TAG_CHARS);
            }
            if (excess(widths) > 0) {
                widths.remove(least);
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

    private void shrinkTag(Map<Column, Integer> widths, int least) {
        int excess = Math.max(0, excess(widths));
        widths.computeIfPresent(Column.TAG, (tag, width) -> Math.min(width, Math.max(least, width - excess)));
    }

    private int excess(Map<Column, Integer> widths) {
        return widths.values().stream().mapToInt(width -> width + GAP.length()).sum() - GAP.length() - columns;
    }

    private String line(Map<Column, Integer> widths, Function<Column, String> cells, String signalColour) {
        StringJoiner line = new StringJoiner(GAP);
        widths.forEach((column, width) -> {
            String cell = cells.apply(column);
            // Ids differ at their end.
            String text = cell.length() > width ? "…" + cell.substring(cell.length() - width + 1) : cell;
            String padding = " ".repeat(width - text.length());
            line.add(
                    column.number
                            ? padding + text
                            : paint(column == Column.SIGNAL ? signalColour : "", text) + padding);
        });
        return line.toString().stripTrailing();
    }

    private String cell(Column column, Tally.Row row) {
        TagEvent tag = row.last();
        boolean read = tag.type() == EventType.READ;
        return switch (column) {
            case TAG -> tag.tagId().toString();
            case SIGNAL -> bar(tag.rssiDbm());
            case DBM -> Objects.toString(tag.rssiDbm(), "");
            case ANT -> Objects.toString(tag.antenna(), "");
            case ZONE -> name(requireNonNullElse(tag.zone(), ""));
            case STATE -> read ? "" : tag.type().toString();
            case READS -> read ? Long.toString(row.count()) : "";
            case SEEN -> age(Duration.between(row.seen(), snapshot.time()));
            case READER -> severalReaders ? name(tag.reader()) : "";
            case IDENTITY -> identity(tag);
        };
    }

    private static String identity(TagEvent tag) {
        Epc epc = tag.epc();
        if (epc == null) {
            return tag.tagType() == TagType.GEN2 ? "" : tag.tagType().toString();
        }
        return Texts.printable(Objects.requireNonNullElseGet(epc.elementString(), epc::epcisUri));
    }

    private static String bar(@Nullable Integer rssiDbm) {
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

    private static String age(Duration age) {
        if (age.toSeconds() < 2) {
            return "now";
        }
        return age.toMinutes() < 2
                ? age.toSeconds() + "s"
                : age.toHours() < 2 ? age.toMinutes() + "m" : age.toHours() + "h";
    }

    private static String name(String text) {
        return cut(Texts.printable(text), MAX_NAME_CHARS);
    }

    private String paint(String colour, String text) {
        return colours && !colour.isEmpty() ? "\033[" + colour + "m" + text + "\033[0m" : text;
    }
}

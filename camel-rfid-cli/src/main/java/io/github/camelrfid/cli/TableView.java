package io.github.camelrfid.cli;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.slf4j.event.Level;

/** Draws the table: on a terminal in place, on its second screen; elsewhere one after another. It leaves the last one. */
final class TableView implements View {
    private static final String SECOND_SCREEN = "\033[?1049h";
    private static final String FIRST_SCREEN = "\033[?1049l";
    /** Without wrapping, a line that is wider than we think cannot push the others down. */
    private static final String BEGIN_PICTURE = "\033[?7l\033[H";

    private static final String END_PICTURE = "\033[?7h";
    /** A line is cleared before it is written: afterwards, a full one would lose its last character. */
    private static final String CLEAR_REST = "\033[J";

    private static final String CLEAR_LINE = "\033[2K";
    private static final Terminal.Size PAPER = new Terminal.Size(160, 1000);
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);
    private static final int MAX_KEPT_LOG_LINES = 100;

    private final Console console;
    private final boolean live;
    private final Tally tally = new Tally(InstantSource.system(), System::nanoTime);
    private final Deque<String> logLines = new ArrayDeque<>();
    private Terminal.Size size = PAPER;
    private long nextLook = System.nanoTime();
    private long printedChanges;
    private boolean begun;

    TableView(Console console) {
        this.console = console;
        this.live = console.terminal().has(Terminal.Channel.OUT);
    }

    @Override
    public void show(RfidEvent event) {
        tally.add(event);
    }

    @Override
    public void note(LinkEvent event) {
        tally.add(event);
    }

    @Override
    public void refresh() {
        boolean due = System.nanoTime() - nextLook >= 0;
        if (due) {
            nextLook = System.nanoTime() + BETWEEN_LOOKS.toNanos();
        }
        if (live) {
            size = due ? console.terminal().size() : size;
            begin();
            List<String> picture = picture(size.rows(), lastLogLine());
            StringBuilder text = new StringBuilder(BEGIN_PICTURE);
            picture.subList(0, picture.size() - 1)
                    .forEach(line -> text.append(CLEAR_LINE).append(line).append("\r\n"));
            console.draw(text + CLEAR_REST + picture.get(picture.size() - 1) + END_PICTURE);
        } else if (due) {
            printIfChanged();
        }
    }

    private void begin() {
        if (!begun) {
            begun = true;
            if (console.terminal().has(Terminal.Channel.ERR)) {
                console.log().divert(this::keep);
            }
            console.draw(SECOND_SCREEN);
        }
    }

    private synchronized void keep(String logLine) {
        if (logLines.size() == MAX_KEPT_LOG_LINES) {
            logLines.removeFirst();
        }
        logLines.add(logLine);
    }

    private synchronized String lastLogLine() {
        String last = requireNonNullElse(logLines.peekLast(), "");
        // What is only information, the link's state shows anyway.
        return last.contains(" " + Level.INFO + " ") ? "" : last;
    }

    private List<String> picture(int rows, String message) {
        boolean colours = live && console.terminal().colours();
        return new Picture(tally.snapshot(), size.columns(), colours).lines(rows, message);
    }

    private void printIfChanged() {
        if (tally.changes() != printedChanges) {
            printedChanges = tally.changes();
            console.draw(String.join("\n", picture(PAPER.rows(), "")) + "\n\n");
        }
    }

    @Override
    public void close() {
        if (!live) {
            printIfChanged();
        } else if (begun) {
            console.log().divert(null);
            console.draw(FIRST_SCREEN);
            synchronized (this) {
                logLines.forEach(console::say);
            }
            console.draw(String.join("\n", picture(size.rows() - 1, "")) + "\n");
        }
    }
}

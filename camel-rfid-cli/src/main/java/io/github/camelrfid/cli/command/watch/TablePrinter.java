package io.github.camelrfid.cli.command.watch;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.Terminal;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.slf4j.event.Level;

/**
 * Prints events as a table. On a terminal the table is redrawn in place on the alternate screen, and printed once more
 * on the normal screen at exit. Otherwise a new table is printed whenever the content has changed, at most once per
 * second.
 */
final class TablePrinter implements EventPrinter {
    private static final String ENTER_ALTERNATE_SCREEN = "\033[?1049h";
    private static final String LEAVE_ALTERNATE_SCREEN = "\033[?1049l";
    /**
     * Disables line wrapping, so that an unexpectedly wide line cannot shift the rows below it, and moves the cursor
     * home.
     */
    private static final String BEGIN_REDRAW = "\033[?7l\033[H";

    private static final String END_REDRAW = "\033[?7h";
    /**
     * The escape sequence that clears the screen from the cursor to the end. It is used only below the table. Each line
     * of the table is instead cleared before it is written, because clearing after a line that fills the terminal's
     * width would erase that line's last character.
     */
    private static final String CLEAR_REST = "\033[J";

    private static final String CLEAR_LINE = "\033[2K";
    private static final Terminal.Size NON_TERMINAL_SIZE = new Terminal.Size(160, 1000);
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);
    private static final int MAX_KEPT_LOG_LINES = 100;

    private final CliConsole console;
    private final boolean onTerminal;
    private final TagTableModel model = new TagTableModel(InstantSource.system(), System::nanoTime);
    private final Deque<String> logLines = new ArrayDeque<>();
    private Terminal.Size size = NON_TERMINAL_SIZE;
    private long nextCheckNanos = System.nanoTime();
    private long printedChanges;
    private boolean onAlternateScreen;

    TablePrinter(CliConsole console) {
        this.console = console;
        this.onTerminal = console.terminal().isAttachedTo(Terminal.StandardStream.OUT);
    }

    @Override
    public void print(RfidEvent event) {
        model.add(event);
    }

    @Override
    public void onLinkChange(LinkEvent event) {
        model.add(event);
    }

    @Override
    public void refresh() {
        boolean due = System.nanoTime() - nextCheckNanos >= 0;
        if (due) {
            nextCheckNanos = System.nanoTime() + CHECK_INTERVAL.toNanos();
        }
        if (onTerminal) {
            size = due ? console.terminal().size() : size;
            enterAlternateScreen();
            List<String> lines = render(size.rows(), lastLogLine());
            StringBuilder text = new StringBuilder(BEGIN_REDRAW);
            lines.subList(0, lines.size() - 1)
                    .forEach(line -> text.append(CLEAR_LINE).append(line).append("\r\n"));
            console.writeOut(text + CLEAR_REST + lines.get(lines.size() - 1) + END_REDRAW);
        } else if (due) {
            printIfChanged();
        }
    }

    private void enterAlternateScreen() {
        if (!onAlternateScreen) {
            onAlternateScreen = true;
            if (console.terminal().isAttachedTo(Terminal.StandardStream.ERR)) {
                console.log().redirect(this::bufferLogLine);
            }
            console.writeOut(ENTER_ALTERNATE_SCREEN);
        }
    }

    private synchronized void bufferLogLine(String logLine) {
        if (logLines.size() == MAX_KEPT_LOG_LINES) {
            logLines.removeFirst();
        }
        logLines.add(logLine);
    }

    private synchronized String lastLogLine() {
        String last = requireNonNullElse(logLines.peekLast(), "");
        // INFO messages are not shown, because the status line already shows the state of the link.
        return last.contains(" " + Level.INFO + " ") ? "" : last;
    }

    private List<String> render(int rows, String message) {
        boolean colours = onTerminal && console.terminal().supportsColour();
        return new TableRenderer(model.snapshot(), size.columns(), colours).render(rows, message);
    }

    private void printIfChanged() {
        if (model.changeCount() != printedChanges) {
            printedChanges = model.changeCount();
            console.writeOut(String.join("\n", render(NON_TERMINAL_SIZE.rows(), "")) + "\n\n");
        }
    }

    @Override
    public void close() {
        if (!onTerminal) {
            printIfChanged();
        } else if (onAlternateScreen) {
            console.log().redirect(null);
            console.writeOut(LEAVE_ALTERNATE_SCREEN);
            synchronized (this) {
                logLines.forEach(console::printErr);
            }
            console.writeOut(String.join("\n", render(size.rows() - 1, "")) + "\n");
        }
    }
}

package io.github.camelrfid.cli.command.send;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.Terminal;
import java.util.function.DoubleConsumer;

/**
 * Shows the progress of a long transfer on standard error. On a terminal the bar is redrawn in place; otherwise a line
 * is printed for every 10%.
 */
final class ProgressBar implements DoubleConsumer, AutoCloseable {
    private static final int CELLS = 20;

    private final CliConsole console;
    private int shownPercent = -1;
    private boolean onTerminal;

    ProgressBar(CliConsole console) {
        this.console = console;
    }

    @Override
    public void accept(double done) {
        if (shownPercent < 0) {
            onTerminal = console.terminal().isAttachedTo(Terminal.StandardStream.ERR);
        }
        int step = onTerminal ? 1 : 10;
        int percent = (int) (done * 100) / step * step;
        if (percent > shownPercent) {
            shownPercent = percent;
            int full = percent * CELLS / 100;
            String bar = "Sending " + "█".repeat(full) + "░".repeat(CELLS - full) + " " + percent + "%";
            console.writeErr(onTerminal ? "\r" + bar : bar + "\n");
        }
    }

    @Override
    public void close() {
        if (onTerminal) {
            console.writeErr("\n");
        }
    }
}

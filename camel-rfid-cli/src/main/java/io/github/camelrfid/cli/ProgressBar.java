package io.github.camelrfid.cli;

import java.util.function.DoubleConsumer;

/** Shows a long transfer on standard error: on a terminal as a bar, elsewhere as a line for each tenth. */
final class ProgressBar implements DoubleConsumer, AutoCloseable {
    private static final int CELLS = 20;

    private final Console console;
    private int shownPercent = -1;
    private boolean live;

    ProgressBar(Console console) {
        this.console = console;
    }

    @Override
    public void accept(double done) {
        if (shownPercent < 0) {
            live = console.terminal().has(Terminal.Channel.ERR);
        }
        int step = live ? 1 : 10;
        int percent = (int) (done * 100) / step * step;
        if (percent > shownPercent) {
            shownPercent = percent;
            int full = percent * CELLS / 100;
            String bar = "Sending " + "█".repeat(full) + "░".repeat(CELLS - full) + " " + percent + "%";
            console.drawAside(live ? "\r" + bar : bar + "\n");
        }
    }

    @Override
    public void close() {
        if (live) {
            console.drawAside("\n");
        }
    }
}

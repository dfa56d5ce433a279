package io.github.camelrfid.cli.console;

/** Reports which standard streams are attached to a terminal, and the terminal's capabilities. */
public interface Terminal {
    enum StandardStream {
        IN,
        OUT,
        ERR
    }

    record Size(int columns, int rows) {}

    /** Returns whether the stream is attached to a terminal that supports cursor movement. */
    boolean isAttachedTo(StandardStream channel);

    Size size();

    boolean supportsColour();
}

package io.github.camelrfid.cli.console;

/** Which of the standard streams a person is at. */
public interface Terminal {
    /** The standard streams, in the order of their descriptors. */
    enum StandardStream {
        IN,
        OUT,
        ERR
    }

    record Size(int columns, int rows) {}

    /** Whether it is a terminal that can move its cursor. */
    boolean isAttachedTo(StandardStream channel);

    Size size();

    boolean supportsColour();
}

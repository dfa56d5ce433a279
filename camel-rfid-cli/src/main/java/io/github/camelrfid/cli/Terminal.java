package io.github.camelrfid.cli;

/** Which of the standard streams a person is at. */
interface Terminal {
    /** The standard streams, in the order of their descriptors. */
    enum Channel {
        IN,
        OUT,
        ERR
    }

    record Size(int columns, int rows) {}

    /** Whether it is a terminal that can move its cursor. */
    boolean has(Channel channel);

    Size size();

    boolean colours();
}

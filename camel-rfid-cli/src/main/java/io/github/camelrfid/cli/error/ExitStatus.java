package io.github.camelrfid.cli.error;

/** The exit statuses of the {@code rfid} command. */
public final class ExitStatus {
    public static final int OK = 0;

    /** A request failed, or a reader, port or output stream could not be used. */
    public static final int FAILED = 1;

    /** The arguments, the URI or an input file are invalid. */
    public static final int USAGE = 2;

    private ExitStatus() {}
}

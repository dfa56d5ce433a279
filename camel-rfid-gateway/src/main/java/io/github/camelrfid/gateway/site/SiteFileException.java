package io.github.camelrfid.gateway.site;

/**
 * A mistake in the gateway's configuration file (the site file). The message names the file and the line, says how to
 * fix the mistake, and contains no secret.
 */
public final class SiteFileException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final int line;

    /** The cause is never kept, because a parser's exception quotes its input, which may be a password. */
    SiteFileException(int line, String problem) {
        super(problem);
        this.line = line;
    }

    /** Returns the line of the mistake, or 0 if the whole file cannot be read. */
    public int line() {
        return line;
    }

    SiteFileException inFile(String file, SiteFileSecrets secrets) {
        return new SiteFileException(line, file + ", line " + line + ": " + secrets.mask(String.valueOf(getMessage())));
    }
}

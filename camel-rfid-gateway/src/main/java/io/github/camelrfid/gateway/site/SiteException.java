package io.github.camelrfid.gateway.site;

/** A mistake in a site file. The message names the file, the line and the fix, and contains no secret. */
public final class SiteException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final int line;

    /** The cause is never kept, because a parser's exception quotes its input, which may be a password. */
    SiteException(int line, String problem) {
        super(problem);
        this.line = line;
    }

    /** Returns the line of the mistake, or 0 if the whole file cannot be read. */
    public int line() {
        return line;
    }

    SiteException inFile(String file, Secrets secrets) {
        return new SiteException(line, file + ", line " + line + ": " + secrets.mask(String.valueOf(getMessage())));
    }
}

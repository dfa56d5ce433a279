package io.github.camelrfid.cli.log;

/**
 * One entry of the component's trace of frames.
 *
 * @param hex spaced, with {@code **} for each byte of a secret
 */
public record TracedFrame(String link, boolean fromHost, String hex, boolean malformed) {
    /** The trace's logger has the same arguments in each message: link, direction, bytes and a remark. */
    static TracedFrame of(Object[] arguments) {
        return new TracedFrame(
                arguments[0].toString(),
                arguments[1].equals(">"),
                arguments[2].toString(),
                arguments[3].toString().contains("noise"));
    }
}

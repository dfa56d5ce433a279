package io.github.camelrfid.cli.log;

/**
 * A frame, or a run of malformed bytes, from the component's frame trace.
 *
 * @param hex the bytes separated by spaces, with {@code **} for each byte of a secret
 */
public record TracedFrame(String link, boolean fromHost, String hex, boolean malformed) {
    /**
     * Creates a frame from the arguments of a trace message, which are always the link, the direction, the bytes and a
     * remark.
     */
    static TracedFrame of(Object[] arguments) {
        return new TracedFrame(
                arguments[0].toString(),
                arguments[1].equals(">"),
                arguments[2].toString(),
                arguments[3].toString().contains("noise"));
    }
}

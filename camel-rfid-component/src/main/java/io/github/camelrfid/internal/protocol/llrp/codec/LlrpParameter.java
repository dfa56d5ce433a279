package io.github.camelrfid.internal.protocol.llrp.codec;

/** One parameter of a message, whose content has not been parsed yet. */
public final class LlrpParameter {
    private final int type;
    private final byte[] bytes;
    private final int from;
    private final int to;

    LlrpParameter(int type, byte[] bytes, int from, int to) {
        this.type = type;
        this.bytes = bytes;
        this.from = from;
        this.to = to;
    }

    public int type() {
        return type;
    }

    /** Returns a new reader that is positioned at the first field. */
    public LlrpFieldDecoder fields() {
        return new LlrpFieldDecoder(bytes, from, to);
    }
}

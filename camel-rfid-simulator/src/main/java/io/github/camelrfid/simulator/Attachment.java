package io.github.camelrfid.simulator;

/** An open link to a simulated reader. */
public interface Attachment extends AutoCloseable {

    /** Sends bytes to the reader, cut anywhere. Bytes sent on a link that has ended are lost. */
    void write(byte[] bytes);

    /** Ends the link. May be called more than once. */
    @Override
    void close();
}

package io.github.camelrfid.simulator;

/** An open in-process link to a simulated device, on which the host sends requests. */
public interface Attachment extends AutoCloseable {

    /** Sends bytes to the device. A frame may be split across calls. Bytes sent on a closed link are discarded. */
    void write(byte[] bytes);

    /** Closes the link. Calling this method again has no effect. */
    @Override
    void close();
}

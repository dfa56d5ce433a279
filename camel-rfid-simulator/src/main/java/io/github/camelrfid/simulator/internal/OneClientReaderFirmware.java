package io.github.camelrfid.simulator.internal;

/**
 * The firmware of a simulated reader that serves one host at a time, such as an LLRP reader. On a new connection, the
 * reader sends the first message.
 *
 * <p>The reader's unsolicited messages wait in a queue. The simulator fetches them with {@link #pushRound}, at the
 * interval that {@link #pushInterval} returns.
 */
public abstract class OneClientReaderFirmware extends Firmware {

    protected abstract void onConnect();

    /**
     * Returns the message with which the reader refuses a second host while the first host is still connected.
     *
     * @param firstHostWasDialed whether the reader itself opened the connection to the first host
     */
    protected abstract byte[] refuseSecondHost(boolean firstHostWasDialed);

    /**
     * Tells the firmware that no host is connected. It is called after every update of the simulated reader for as long
     * as that is so, not only once.
     */
    protected abstract void onDisconnect();

    /** Returns whether the reader wants to close the connection after its queued messages. */
    protected abstract boolean isClosing();

    /**
     * Returns whether this unsolicited message contains tag reads. If a test injects a fault into pushed reads, only
     * these messages are affected.
     */
    protected abstract boolean isTagReport(byte[] frame);

    /**
     * Returns whether the host's message is only an acknowledgement, such as its answer to the reader's keepalive. An
     * acknowledgement never triggers an injected fault.
     */
    protected abstract boolean isAcknowledgement(RequestContext request);
}

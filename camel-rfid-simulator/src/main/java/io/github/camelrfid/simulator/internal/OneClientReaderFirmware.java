package io.github.camelrfid.simulator.internal;

/**
 * The firmware of a reader that serves one host at a time, and that speaks first on a new connection. An LLRP reader is
 * an example. Messages that the reader sends unasked wait in a queue. {@link #pushRound} takes them from the queue, and
 * {@link #pushInterval} says when to call it next.
 */
public abstract class OneClientReaderFirmware extends Firmware {

    protected abstract void onConnect();

    /**
     * Returns the refusal to send to a second host that connects while the first is still connected.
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
     * Returns whether a message that the reader sends unasked contains reads. A fault that a test injects into pushed
     * reads affects only such messages.
     */
    protected abstract boolean isTagReport(byte[] frame);

    /**
     * Returns whether the host's message is only an acknowledgement, such as its answer to the reader's keepalive. An
     * acknowledgement never triggers an injected fault.
     */
    protected abstract boolean isAcknowledgement(RequestContext request);
}

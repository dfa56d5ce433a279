package io.github.camelrfid.simulator.internal;

/**
 * The firmware of a reader that serves one host at a time and sends the first message on each connection, as an LLRP
 * reader does. Such a firmware queues its unsolicited messages. {@link #pushRound} takes them from the queue, and
 * {@link #pushInterval} returns the time until the next message may be due.
 */
public abstract class OneClientReaderFirmware extends Firmware {

    protected abstract void onConnect();

    /** Returns the message for a host that connects while another host is connected. */
    protected abstract byte[] refuseSecondHost(boolean firstHostWasDialed);

    /** Called whenever the reader's state changes while no host is connected. */
    protected abstract void onDisconnect();

    /** Returns whether the reader wants to close the connection after its queued messages. */
    protected abstract boolean isClosing();

    /** Returns whether an unsolicited message contains reads. Faults on pushed reads apply only to such messages. */
    protected abstract boolean isTagReport(byte[] frame);

    /**
     * Returns whether a message from the host only acknowledges a message from the reader, such as a keepalive. An
     * acknowledgement never triggers an injected fault.
     */
    protected abstract boolean isAcknowledgement(RequestContext request);
}

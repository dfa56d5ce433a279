package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.ReaderClock.NEVER;

/** The state that ends with a connection: the keepalive timer, and whether Impinj's extensions are enabled. */
final class HostConnectionState {
    private final LlrpReaderState state;
    private long lastKeepaliveTime;
    private int unacknowledgedKeepalives;
    private boolean impinjEnabled;
    private boolean closing;

    HostConnectionState(LlrpReaderState state) {
        this.state = state;
        this.lastKeepaliveTime = state.clock().now();
    }

    long nextKeepaliveTime() {
        long period = state.settings().keepalivePeriod();
        return period == 0 || closing ? NEVER : lastKeepaliveTime + period;
    }

    /**
     * Queues a keepalive if one is due. Closes the connection instead if the host has left too many keepalives
     * unacknowledged.
     */
    void sendKeepaliveIfDue() {
        if (state.clock().now() < nextKeepaliveTime()) {
            return;
        }
        lastKeepaliveTime = state.clock().now();
        int limit = state.settings().maxUnacknowledgedKeepalives();
        if (limit > 0 && unacknowledgedKeepalives >= limit) {
            state.buffer().connectionEvent(LlrpFieldWriter.of(ParameterType.CONNECTION_CLOSE_EVENT));
            close();
        } else if (state.buffer().isDelivering()) {
            unacknowledgedKeepalives++;
            state.buffer().message(LlrpFieldWriter.of(MessageType.KEEPALIVE));
        }
    }

    void onKeepaliveAcknowledged() {
        unacknowledgedKeepalives = 0;
    }

    void enableImpinjExtensions() {
        impinjEnabled = true;
    }

    VendorDialect dialect() {
        return new VendorDialect(state.model(), impinjEnabled);
    }

    void close() {
        closing = true;
        state.buffer().stopDelivering();
    }

    boolean isClosing() {
        return closing;
    }
}

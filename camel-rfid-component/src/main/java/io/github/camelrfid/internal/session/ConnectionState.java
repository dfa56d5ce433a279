package io.github.camelrfid.internal.session;

/** The states of a link's connection. {@link ConnectionStateMachine} makes the transitions. */
enum ConnectionState {
    /** There is no connection. The next attempt waits for its backoff delay. */
    DOWN,
    /** The link is being opened, or waits for a reader to connect to the host. */
    CONNECTING,
    /**
     * The link is open, and at least one of its readers still needs the commands that initialize it after a connect.
     */
    INITIALIZING,
    /** The link is open, and all its readers are initialized. */
    READY,
    /** The link has been told to close, and may still hold its socket or device. */
    CLOSING;

    boolean isOpen() {
        return this == INITIALIZING || this == READY;
    }

    boolean canChangeTo(ConnectionState next) {
        return switch (this) {
            case DOWN -> next == CONNECTING;
            case CONNECTING -> next == INITIALIZING || next == CLOSING;
            case INITIALIZING -> next == READY || next == CLOSING;
            case READY -> next == INITIALIZING || next == CLOSING;
            case CLOSING -> next == DOWN;
        };
    }
}

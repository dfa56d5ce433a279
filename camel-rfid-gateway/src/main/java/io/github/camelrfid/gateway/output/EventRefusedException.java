package io.github.camelrfid.gateway.output;

import java.io.IOException;

/**
 * Signals that a destination refused an event of a batch. The output's queue on disk then redelivers the events in ever
 * smaller batches, until the refused event is in a batch of its own.
 */
final class EventRefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    EventRefusedException(String message) {
        super(message);
    }
}

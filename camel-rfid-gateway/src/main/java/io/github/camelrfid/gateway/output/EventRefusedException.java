package io.github.camelrfid.gateway.output;

import java.io.IOException;

/** A destination refused an event of a batch. The backlog then halves the batch, until that event is alone. */
final class EventRefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    EventRefusedException(String message) {
        super(message);
    }
}

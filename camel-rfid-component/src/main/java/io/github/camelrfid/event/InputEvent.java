package io.github.camelrfid.event;

import java.time.Instant;
import java.util.UUID;

/**
 * An event that reports a new level of one of a reader's digital inputs, such as a light barrier. A consumer sends
 * these events if {@code inputEvents} is enabled.
 */
public final class InputEvent extends RfidEvent {
    private final int pin;
    private final boolean on;

    InputEvent(EventId id, Instant time, String reader, int pin, boolean on) {
        super(id, EventType.INPUT, time, reader);
        this.pin = pin;
        this.on = on;
    }

    /** Creates an {@code input} event. */
    public static InputEvent of(int pin, boolean on, String reader, Instant time) {
        return new InputEvent(new EventId(), time, reader, pin, on);
    }

    @Override
    public InputEvent withEventId(UUID id) {
        return new InputEvent(new EventId(id), time(), reader(), pin, on);
    }

    /** Returns the number of the input, as the reader numbers its inputs. */
    public int pin() {
        return pin;
    }

    /** Returns true if the input is now high, and false if it is low. */
    public boolean on() {
        return on;
    }
}

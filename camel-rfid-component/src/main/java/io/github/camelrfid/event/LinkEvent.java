package io.github.camelrfid.event;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An event that reports that a reader came online or went offline. A consumer sends these events if {@code linkEvents}
 * is enabled.
 */
public final class LinkEvent extends RfidEvent {
    private final @Nullable String reason;

    LinkEvent(EventId id, EventType type, Instant time, String reader, @Nullable String reason) {
        super(id, type, time, reader);
        this.reason = reason;
    }

    /** Creates a {@code linkUp} event. */
    public static LinkEvent up(String reader, Instant time) {
        return new LinkEvent(new EventId(), EventType.LINK_UP, time, reader, null);
    }

    /** Creates a {@code linkDown} event. */
    public static LinkEvent down(String reason, String reader, Instant time) {
        return new LinkEvent(new EventId(), EventType.LINK_DOWN, time, reader, reason);
    }

    @Override
    public LinkEvent withEventId(UUID id) {
        return new LinkEvent(new EventId(id), type(), time(), reader(), reason);
    }

    /** Returns why the reader is offline, or null for a {@code linkUp} event. */
    public @Nullable String reason() {
        return reason;
    }
}

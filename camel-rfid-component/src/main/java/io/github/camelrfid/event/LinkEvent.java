package io.github.camelrfid.event;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A reader began to answer, or was lost. A consumer sends these when {@code linkEvents} is on. */
public final class LinkEvent extends RfidEvent {
    private final @Nullable String reason;

    LinkEvent(EventId id, EventType type, Instant time, String reader, @Nullable String reason) {
        super(id, type, time, reader);
        this.reason = reason;
    }

    /** A new {@code linkUp} event. */
    public static LinkEvent up(String reader, Instant time) {
        return new LinkEvent(new EventId(), EventType.LINK_UP, time, reader, null);
    }

    /** A new {@code linkDown} event. */
    public static LinkEvent down(String reason, String reader, Instant time) {
        return new LinkEvent(new EventId(), EventType.LINK_DOWN, time, reader, reason);
    }

    @Override
    public LinkEvent withEventId(UUID id) {
        return new LinkEvent(new EventId(id), type(), time(), reader(), reason);
    }

    /** Why the link is down. */
    public @Nullable String reason() {
        return reason;
    }
}

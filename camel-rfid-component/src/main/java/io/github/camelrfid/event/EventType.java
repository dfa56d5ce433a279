package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonValue;

/** The type of an {@link RfidEvent}. {@link #toString()} returns the value used in JSON. */
public enum EventType {
    /** A reader saw a tag. */
    READ("read"),
    /** A tag that was not present in any zone entered a zone. */
    ARRIVED("arrived"),
    /** A tag moved from one zone to another. */
    MOVED("moved"),
    /** A tag is no longer present in any zone. */
    DEPARTED("departed"),
    /** A poll finished. The event lists all tags that the poll found. */
    ROUND("round"),
    /** A reader came online. */
    LINK_UP("linkUp"),
    /** A reader went offline or cannot be reached. */
    LINK_DOWN("linkDown"),
    /** A tag crossed from one zone to another, and has left the field. */
    PASSED("passed"),
    /** A digital input of a reader changed its level. */
    INPUT("input");

    private final String text;

    EventType(String text) {
        this.text = text;
    }

    @JsonValue
    @Override
    public String toString() {
        return text;
    }
}

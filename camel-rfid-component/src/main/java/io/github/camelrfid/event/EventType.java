package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonValue;

/** What happened. Its text is the JSON value. */
public enum EventType {
    /** A reader saw a tag. */
    READ("read"),
    /** A tag came into a zone from outside. */
    ARRIVED("arrived"),
    /** A tag went from one zone to another. */
    MOVED("moved"),
    /** A tag has gone. */
    DEPARTED("departed"),
    /** A poll ended. */
    ROUND("round"),
    /** A reader answers. */
    LINK_UP("linkUp"),
    /** A reader cannot be reached. */
    LINK_DOWN("linkDown");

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

package io.github.camelrfid.simulator.internal;

/** The inside of a tag. Each guards its own state, since several readers may see it. */
public interface TagChip {

    /** Returns the EPC, or the UID as it is printed. */
    byte[] id();

    /** Forgets what lasts only while a field powers the tag. */
    default void losePower() {}
}

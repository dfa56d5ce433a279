package io.github.camelrfid.simulator.internal;

/**
 * The state and behaviour of a simulated tag. Implementations are thread-safe, because a tag can be in the fields of
 * several readers.
 */
public interface TagChip {

    /** Returns the EPC, or the UID in its printed byte order. */
    byte[] id();

    /** Resets the volatile state, as when the tag leaves the field or the field is switched off. */
    default void losePower() {}
}

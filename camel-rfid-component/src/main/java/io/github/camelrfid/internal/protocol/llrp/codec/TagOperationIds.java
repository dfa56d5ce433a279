package io.github.camelrfid.internal.protocol.llrp.codec;

/**
 * The ids that the driver gives to the tag operations (read, write, lock, kill) that it sends to a reader. The result
 * of a read contains the operation's id, but not the memory bank. Reads of the password bank therefore get ids from a
 * separate range, so that their results can be masked in logs.
 */
public final class TagOperationIds {
    /**
     * The id of the read operation that fetches the TID of every inventoried tag. The value is unusual, so that an
     * operation that another program has left in the reader is unlikely to have it.
     */
    public static final int TID = 7000;

    /** The size of each of the two id ranges: one for reads of passwords, and one for all other operations. */
    private static final int RANGE = 0x2000;

    private static final int FIRST_PLAIN = 0x4000;
    private static final int FIRST_SECRET = FIRST_PLAIN + RANGE;

    private TagOperationIds() {}

    /** Returns the id for the operation with this sequence number. */
    public static int of(int sequence, boolean readsPasswords) {
        return (readsPasswords ? FIRST_SECRET : FIRST_PLAIN) + Math.floorMod(sequence, RANGE);
    }

    /**
     * Returns whether the result of the operation with this id may contain passwords. To be safe, it also returns true
     * for an id that this driver never assigns, because such an operation could have read any memory bank.
     */
    static boolean mayReadPasswords(int id) {
        return id != TID && (id < FIRST_PLAIN || id >= FIRST_SECRET);
    }
}

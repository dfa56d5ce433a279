package io.github.camelrfid.internal.protocol.llrp.codec;

/**
 * The ids that the driver gives to the operations of its AccessSpecs. A read result repeats only its operation id and not the
 * memory bank, so the id also says whether the result may be logged.
 */
public final class OperationIds {
    /** The read that adds the TID to each tag entry. The value is one that another program's leftover spec is unlikely to use. */
    public static final int TID = 7000;

    /** The number of ids in each of the two ranges. */
    private static final int RANGE = 0x2000;

    private static final int FIRST_PLAIN = 0x4000;
    private static final int FIRST_SECRET = FIRST_PLAIN + RANGE;

    private OperationIds() {}

    /** Returns the id for the operation with this sequence number. */
    public static int of(int sequence, boolean readsPasswords) {
        return (readsPasswords ? FIRST_SECRET : FIRST_PLAIN) + Math.floorMod(sequence, RANGE);
    }

    /** Returns true also for an id that the driver never uses, because that operation's memory bank is unknown. */
    static boolean mayReadPasswords(int id) {
        return id != TID && (id < FIRST_PLAIN || id >= FIRST_SECRET);
    }
}

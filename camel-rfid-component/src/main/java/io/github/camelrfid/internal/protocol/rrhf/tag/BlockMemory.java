package io.github.camelrfid.internal.protocol.rrhf.tag;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import java.util.List;

/** The blocks of one tag that has been found. Each method throws {@link RfidException} with what the user can do. */
public interface BlockMemory {
    int blockBytes();

    /** Refuses blocks that the tag has not got, or that cannot be read. */
    void requireReadable(int first, int count);

    /** Refuses the whole if one block is out of reach, locked, or no plain memory. */
    void requireWritable(int first, int count);

    /** Any number of blocks, in as many commands as that takes. */
    byte[] read(int first, int count);

    /** How many blocks one command writes. */
    int blocksPerWrite();

    /** Sends one command, once. */
    void write(int first, byte[] blocks);

    /** Makes blocks read-only for good. */
    void permalock(int first, int count, boolean verify);

    /** What a read shows of these blocks where the URI does not allow secrets: it clears keys, and lists their blocks. */
    default List<Integer> hideKeys(int first, byte[] blocks) {
        return List.of();
    }

    /** The failure for a block that does not hold what was written. */
    VerificationFailedException verificationFailed(int block);

    /** Refuses what reaches past the last block. */
    static void requireWithin(Object tag, int first, int count, int blocks) {
        if (first + count > blocks) {
            throw RrhfErrors.invalidForTag(
                    tag, "from 'offset' it reaches block " + (first + count - 1) + ", and the last is " + (blocks - 1));
        }
    }
}

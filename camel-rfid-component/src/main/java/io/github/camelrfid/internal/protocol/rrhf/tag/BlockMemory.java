package io.github.camelrfid.internal.protocol.rrhf.tag;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import java.util.List;

/**
 * The block memory of one HF tag that is known to be in the field. All methods report failures with an
 * {@link RfidException}.
 */
public interface BlockMemory {
    int blockBytes();

    /** Throws if any of the blocks does not exist or cannot be read. */
    void requireReadable(int first, int count);

    /** Throws if any of the blocks does not exist, is locked, or is not ordinary user memory. */
    void requireWritable(int first, int count);

    /** Reads any number of blocks, using as many commands as necessary. */
    byte[] read(int first, int count);

    /** Returns the maximum number of blocks that one command can write. */
    int blocksPerWrite();

    /** Writes up to {@link #blocksPerWrite()} blocks with one command, which is never retried. */
    void write(int first, byte[] blocks);

    /** Makes blocks permanently read-only. */
    void permalock(int first, int count, boolean verify);

    /** Overwrites any keys in {@code blocks} with zeros, and returns the numbers of the blocks that contained keys. */
    default List<Integer> hideKeys(int first, byte[] blocks) {
        return List.of();
    }

    /** Returns the exception for a block that does not contain the data that was written. */
    VerificationFailedException verificationFailed(int block);

    /** Throws if the range extends past the last of the tag's blocks. */
    static void requireWithin(Object tag, int first, int count, int blocks) {
        if (first + count > blocks) {
            throw RrhfErrors.invalidForTag(
                    tag,
                    "the range that starts at 'offset' ends at block " + (first + count - 1)
                            + ", but the last block is " + (blocks - 1));
        }
    }
}

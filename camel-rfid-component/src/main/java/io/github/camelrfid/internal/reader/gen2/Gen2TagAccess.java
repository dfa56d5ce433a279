package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.List;

/**
 * Sends commands to one Gen2 tag that the reader has found, and to no other tag. A command that changes the tag is sent
 * only once. A read is retried if the tag does not answer.
 */
public interface Gen2TagAccess {
    /** Returns the reads of all tags that the reader saw while it searched for this tag. */
    List<TagRead> searchReads();

    /** Runs a new inventory. */
    InventoryResult inventory();

    /** Returns the largest number of words that one command can read or write. */
    int maxWordsPerCommand();

    /** Reads exactly {@code words} words. */
    byte[] read(byte[] password, MemoryBank bank, long offset, int words);

    void write(byte[] password, MemoryBank bank, long offset, byte[] data);

    /**
     * Writes the EPC and the PC's length, and keeps the PC's flags. Afterwards this object cannot send commands to the
     * tag, because it still uses the old EPC.
     */
    void writeEpc(byte[] password, TagId epc);

    void kill(byte[] password);

    /**
     * Finds a tag and prepares the reader to address it.
     *
     * @param <D> the driver type
     */
    @FunctionalInterface
    interface Finder<D> {
        /**
         * Finds the tag with this EPC. A tag with an empty EPC must be the only tag in the field.
         *
         * @param changing whether the tag will be changed, in which case it must be distinguishable from all other tags
         *     in the field
         * @param password the access password, for any reads that test whether the right tag answers
         * @throws TagNotFoundException if the tag is not in the field
         * @throws InvalidRequestException if a command could reach another tag
         */
        Gen2TagAccess find(D driver, CommandChannel channel, TagId id, boolean changing, byte[] password);
    }
}

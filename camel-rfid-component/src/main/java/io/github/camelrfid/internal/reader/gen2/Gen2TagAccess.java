package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.List;

/** One tag that a reader has found, and whose commands reach no other. A change is sent once. A read is retried if the tag does not answer. */
public interface Gen2TagAccess {
    /** What the reader saw when it looked for this tag. */
    List<TagRead> searchReads();

    /** A new inventory. */
    InventoryResult inventory();

    /** The most words that one command reads or writes. */
    int maxWordsPerCommand();

    /** Exactly so many words. */
    byte[] read(byte[] password, MemoryBank bank, long offset, int words);

    void write(byte[] password, MemoryBank bank, long offset, byte[] data);

    /** Sets the PC's length too, and keeps its flags. Afterwards this object no longer reaches the tag. */
    void writeEpc(byte[] password, TagId epc);

    void kill(byte[] password);

    /**
     * Looks for a tag.
     *
     * @param <D> the driver
     */
    @FunctionalInterface
    interface Finder<D> {
        /**
         * Singles out the tag. A tag with an empty EPC must be the only tag in the field.
         *
         * @param changing whether it will be changed, which needs it to be told from every other tag in the field
         * @param password the access password for any trial reads
         * @throws TagNotFoundException if it is not there
         * @throws InvalidRequestException if it cannot be told from another
         */
        Gen2TagAccess find(D driver, CommandChannel channel, TagId id, boolean changing, byte[] password);
    }
}

package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * Sends commands to one Gen2 tag that the reader has found, and to no other tag. A command that changes the tag is sent
 * only once. A read is retried if the tag does not answer.
 */
public interface Gen2TagAccess {
    /** Returns the EPC that the tag had when it was found. */
    TagId id();

    /** Returns the reads of all tags that the reader saw while it searched for this tag. */
    List<TagRead> searchReads();

    /** Runs a new inventory to look for this tag. Other tags may be left out of the result. */
    InventoryResult inventory();

    /** Returns the largest number of words that one command can read or write. */
    int maxWordsPerCommand();

    /** Reads exactly {@code words} words. */
    byte[] read(byte[] password, MemoryBank bank, long offset, int words);

    void write(byte[] password, MemoryBank bank, long offset, byte[] data);

    /**
     * Writes the EPC, and updates the length bits of the tag's PC word. The other bits of the PC word stay unchanged.
     * Do not use this object afterwards: its commands would still address the tag by the old EPC.
     */
    void writeEpc(byte[] password, TagId epc);

    /**
     * Like {@link #writeEpc}, but also replaces the whole PC word. The length bits in {@code pc} must match the new
     * EPC.
     */
    void writePcAndEpc(byte[] password, int pc, TagId epc);

    void kill(byte[] password);
}

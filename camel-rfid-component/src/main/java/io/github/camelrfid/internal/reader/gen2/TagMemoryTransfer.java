package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and writes the memory of one tag in chunks that fit the reader's commands, and verifies changes. */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
record TagMemoryTransfer(CommandChannel channel, TagId id, Gen2TagAccess tag, byte[] password) {
    /**
     * How many complete inventories must fail to find a tag before the tag counts as absent. One is not enough, because
     * an inventory can miss a tag that is there.
     */
    private static final int ROUNDS_FOR_ABSENCE = 2;

    ReaderSession session() {
        return channel.session();
    }

    byte[] read(MemoryBank bank, long offset, int words) {
        ByteBuffer data = ByteBuffer.allocate(2 * words);
        for (int done = 0; done < words; done += tag.maxWordsPerCommand()) {
            flushStaleReplies(done);
            data.put(tag.read(password, bank, offset + done, Math.min(tag.maxWordsPerCommand(), words - done)));
        }
        return data.array();
    }

    /**
     * Writes the data in chunks. If {@code verify} is true, each chunk is read back before the next is sent. An error
     * can then state how many words were written for certain.
     */
    void write(MemoryBank bank, long offset, byte[] data, boolean verify) {
        int words = data.length / 2;
        for (int done = 0; done < words; done += tag.maxWordsPerCommand()) {
            int end = Math.min(words, done + tag.maxWordsPerCommand());
            byte[] chunk = Arrays.copyOfRange(data, 2 * done, 2 * end);
            String progress = done + " of " + words + " words were written for certain";
            try {
                flushStaleReplies(verify ? 0 : done);
                tag.write(password, bank, offset + done, chunk);
            } catch (RfidException e) {
                throw RfidExceptions.withDetail(
                        e,
                        mayHaveChangedTag(e)
                                ? progress + ". The tag may be partly changed beyond them; read the words back"
                                : progress);
            }
            if (verify) {
                byte[] found = readBack(bank, offset, done, end, words);
                requireEqual(chunk, found, bank, offset + done, ". " + progress);
            }
        }
    }

    /**
     * Reads back one chunk of a write, and throws if the read fails. For the last chunk, the error says that only the
     * verification failed, because all data has been written. For an earlier chunk, the write is incomplete, so the
     * read's own error is thrown. Both errors state how many words were written.
     */
    private byte[] readBack(MemoryBank bank, long offset, int from, int to, int words) {
        Supplier<byte[]> read = () -> tag.read(password, bank, offset + from, to - from);
        try {
            return to < words ? read.get() : RfidExceptions.readBack(read);
        } catch (RfidException e) {
            throw RfidExceptions.withDetail(
                    e,
                    to + " of " + words + " words were written, the last " + (to - from)
                            + " of them not read back. The tag may be partly changed");
        }
    }

    /**
     * Sends a read-only test request between two chunks of a transfer, and waits for its reply. Any duplicate of the
     * previous chunk's reply is discarded meanwhile. Replies do not include the word offset, so a duplicate could
     * otherwise be mistaken for the reply to the next chunk.
     */
    private void flushStaleReplies(int wordsDone) {
        if (wordsDone > 0) {
            channel.probe();
        }
    }

    /** Writes the EPC, and marks it in the PC as an ISO identifier with the given AFI. */
    void writeIsoEpc(TagId epc, int afi) {
        int storedPc = BigEndian.word(tag.read(password, MemoryBank.EPC, Gen2Encoding.PC_WORD, 1), 0);
        tag.writePcAndEpc(
                password, Gen2Encoding.pcWithAfi(Gen2Encoding.pcWithLength(storedPc, epc.length()), afi), epc);
    }

    /**
     * Runs a command that writes several words. If the command fails and may have written some of the words, the error
     * message gets a warning that says so, followed by {@code advice}.
     */
    void withPartialWriteWarning(Runnable change, String advice) {
        try {
            change.run();
        } catch (RfidException e) {
            throw mayHaveChangedTag(e)
                    ? RfidExceptions.withDetail(
                            e,
                            "The tag may be partly changed, because it may have stored some or all of the words; "
                                    + advice)
                    : e;
        }
    }

    /**
     * Returns whether a write that failed in this way may have changed a part of the tag. A tag stores data word by
     * word, and keeps the words that it stored before it reported an error or left the field.
     */
    private boolean mayHaveChangedTag(RfidException failure) {
        return channel.hasSentChange()
                && (failure instanceof RefusedException
                        || failure instanceof TagNotFoundException
                        || failure instanceof OutcomeUnknownException);
    }

    void verify(byte[] currentPassword, MemoryBank bank, long offset, byte[] expected) {
        byte[] found = RfidExceptions.readBack(() -> tag.read(currentPassword, bank, offset, expected.length / 2));
        requireEqual(expected, found, bank, offset, "");
    }

    /** The error message does not show the data, which may be a password. */
    private void requireEqual(byte[] expected, byte[] found, MemoryBank bank, long offset, String suffix) {
        int at = Arrays.mismatch(expected, found);
        if (at >= 0) {
            throw verificationFailed(
                    "a write", "word " + (offset + at / 2) + " of its " + bank + " bank holds another value" + suffix);
        }
    }

    /**
     * Verifies that the tag has its new EPC, by running inventories. Normally it is enough that an inventory shows the
     * new EPC. But if another tag had that EPC before the write, the old EPC must also be absent from the inventories.
     *
     * @param afi the application family identifier (AFI) that the tag's PC word must now contain, or null if none was
     *     written
     */
    void verifyEpc(TagId epc, @Nullable Integer afi) {
        boolean newEpcIsProof = epc.equals(id) || !TagSearch.contains(tag.searchReads(), epc);
        boolean oldSeen = false;
        boolean newSeen = false;
        int completeRounds = 0;
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            InventoryResult inventory = RfidExceptions.readBack(tag::inventory);
            oldSeen |= TagSearch.contains(inventory.tags(), id);
            newSeen |= inventory.tags().stream()
                    .anyMatch(read -> read.tagId().equals(epc) && (afi == null || Gen2Encoding.hasAfi(read, afi)));
            completeRounds += inventory.complete() ? 1 : 0;
            if (newSeen && newEpcIsProof) {
                return;
            }
        }
        if (newSeen && !oldSeen && completeRounds >= ROUNDS_FOR_ABSENCE) {
            return;
        }
        throw verificationFailed(
                "the new EPC " + epc,
                oldSeen
                        ? "the tag still answers with the old " + (epc.equals(id) ? "PC" : "EPC")
                        : "the tag could not be seen afterwards" + (afi == null ? "" : " with that EPC and AFI"));
    }

    /**
     * Runs several inventories to confirm that the tag has been killed, and throws if the tag still answers. Returns
     * false if the result is uncertain, because too many of the inventories were incomplete.
     */
    boolean verifyKilled() {
        int completeRounds = 0;
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            InventoryResult inventory = RfidExceptions.readBack(tag::inventory);
            if (TagSearch.contains(inventory.tags(), id)) {
                throw verificationFailed("the kill", "that tag, or another with its EPC, still answers");
            }
            completeRounds += inventory.complete() ? 1 : 0;
        }
        return completeRounds >= ROUNDS_FOR_ABSENCE;
    }

    private VerificationFailedException verificationFailed(String change, String finding) {
        return new VerificationFailedException("The " + session() + " acknowledged " + change + " for the tag "
                + TagSearch.describe(id) + ", but " + finding);
    }
}

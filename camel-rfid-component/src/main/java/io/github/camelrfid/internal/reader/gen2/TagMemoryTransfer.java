package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;

/** Reads and writes one tag's memory in pieces that fit the reader, and reads changes back. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record TagMemoryTransfer(CommandChannel channel, TagId id, Gen2TagAccess tag, byte[] password) {
    /** A tag can miss one round, so it counts as absent only when this many complete rounds lack it. */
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

    /** Each piece is read back before the next is sent, so that a failure can say how far the write got. */
    void write(MemoryBank bank, long offset, byte[] data, boolean verify) {
        int words = data.length / 2;
        for (int done = 0; done < words; done += tag.maxWordsPerCommand()) {
            int end = Math.min(words, done + tag.maxWordsPerCommand());
            byte[] piece = Arrays.copyOfRange(data, 2 * done, 2 * end);
            String progress = done + " of " + words + " words were written for certain";
            try {
                flushStaleReplies(verify ? 0 : done);
                tag.write(password, bank, offset + done, piece);
            } catch (RfidException e) {
                throw RfidExceptions.withDetail(
                        e,
                        mayHaveChangedTag(e)
                                ? progress + ". The tag may be partly changed beyond them; read the words back"
                                : progress);
            }
            if (verify) {
                byte[] found = readBack(bank, offset, done, end, words);
                requireEqual(piece, found, bank, offset + done, ". " + progress);
            }
        }
    }

    /** A tag that leaves before the last piece fails the write itself, not just its verification. */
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

    /** A reply does not name its words, so one that comes twice would answer the next piece. A probe takes it away. */
    private void flushStaleReplies(int wordsDone) {
        if (wordsDone > 0) {
            channel.probe();
        }
    }

    /** For a change of several words in one command, which a tag takes word by word. */
    void withPartialWriteWarning(Runnable change, String whereToLook) {
        try {
            change.run();
        } catch (RfidException e) {
            throw mayHaveChangedTag(e)
                    ? RfidExceptions.withDetail(
                            e,
                            "The tag may be partly changed, as it may have taken some of the words or all; "
                                    + whereToLook)
                    : e;
        }
    }

    /** A tag stores a write word by word, so it keeps the words that it took before it refused or left. */
    private boolean mayHaveChangedTag(RfidException failure) {
        return channel.hasSentChange()
                && (failure instanceof RefusedException
                        || failure instanceof TagNotFoundException
                        || failure instanceof OutcomeUnknownException);
    }

    void verify(byte[] passwordNow, MemoryBank bank, long offset, byte[] expected) {
        byte[] found = RfidExceptions.readBack(() -> tag.read(passwordNow, bank, offset, expected.length / 2));
        requireEqual(expected, found, bank, offset, "");
    }

    /** The message shows no data, which may be a password. */
    private void requireEqual(byte[] expected, byte[] found, MemoryBank bank, long offset, String more) {
        int at = Arrays.mismatch(expected, found);
        if (at >= 0) {
            throw verificationFailed(
                    "a write", "word " + (offset + at / 2) + " of its bank " + bank + " holds another value" + more);
        }
    }

    /** Another tag may have had the new EPC all along. Then only the absence of the old one shows the change. */
    void verifyEpc(TagId epc) {
        boolean proves = epc.equals(id) || !TagSearch.contains(tag.searchReads(), epc);
        boolean oldSeen = false;
        boolean newSeen = false;
        int completeRounds = 0;
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            InventoryResult now = RfidExceptions.readBack(tag::inventory);
            oldSeen |= TagSearch.contains(now.tags(), id);
            newSeen |= TagSearch.contains(now.tags(), epc);
            completeRounds += now.complete() ? 1 : 0;
            if (newSeen && proves) {
                return;
            }
        }
        if (newSeen && !oldSeen && completeRounds >= ROUNDS_FOR_ABSENCE) {
            return;
        }
        throw verificationFailed(
                "the new EPC " + epc,
                oldSeen ? "the tag still answers with the old one" : "the tag could not be seen afterwards");
    }

    /** Returns false if too few rounds were complete to show that the tag is gone. */
    boolean verifyKilled() {
        int completeRounds = 0;
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            InventoryResult now = RfidExceptions.readBack(tag::inventory);
            if (TagSearch.contains(now.tags(), id)) {
                throw verificationFailed("the kill", "that tag, or another with its EPC, still answers");
            }
            completeRounds += now.complete() ? 1 : 0;
        }
        return completeRounds >= ROUNDS_FOR_ABSENCE;
    }

    private VerificationFailedException verificationFailed(String change, String finding) {
        return new VerificationFailedException("The " + session() + " acknowledged " + change + " for the tag "
                + TagSearch.describe(id) + ", but " + finding);
    }
}

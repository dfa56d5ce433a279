package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.Inventory;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Station;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads and writes one tag's memory in pieces that fit the reader, and reads changes back. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Transfer(Conversation talk, TagId id, SingledTag tag, byte[] password) {

    Station station() {
        return talk.station();
    }

    byte[] read(Bank bank, long offset, int words) {
        ByteBuffer data = ByteBuffer.allocate(2 * words);
        for (int done = 0; done < words; done += tag.wordsAtOnce()) {
            partFromLastPiece(done);
            data.put(tag.read(password, bank, offset + done, Math.min(tag.wordsAtOnce(), words - done)));
        }
        return data.array();
    }

    /** Each piece is read back before the next is sent, so that a failure can say how far the write got. */
    void write(Bank bank, long offset, byte[] data, boolean verify) {
        int words = data.length / 2;
        for (int done = 0; done < words; done += tag.wordsAtOnce()) {
            int end = Math.min(words, done + tag.wordsAtOnce());
            byte[] piece = Arrays.copyOfRange(data, 2 * done, 2 * end);
            try {
                partFromLastPiece(verify ? 0 : done);
                tag.write(password, bank, offset + done, piece);
                if (verify) {
                    verify(password, bank, offset + done, piece);
                }
            } catch (RfidException e) {
                throw Failures.adding(e, done + " of " + words + " words were written for certain");
            }
        }
    }

    /** A reply does not name its words, so one that comes twice would answer the next piece. A probe takes it away. */
    private void partFromLastPiece(int wordsDone) {
        if (wordsDone > 0) {
            talk.probe();
        }
    }

    /** For a change of several words in one command, which a tag takes word by word. */
    void whole(Runnable change, String whereToLook) {
        try {
            change.run();
        } catch (TagNotFoundException | OutcomeUnknownException e) {
            throw Failures.adding(e, "The tag may have taken some of the words or all; " + whereToLook);
        }
    }

    /** The message shows no data, which may be a password. */
    void verify(byte[] passwordNow, Bank bank, long offset, byte[] expected) {
        byte[] found = Failures.readingBack(() -> tag.read(passwordNow, bank, offset, expected.length / 2));
        int at = Arrays.mismatch(expected, found);
        if (at >= 0) {
            throw failed("a write", "word " + (offset + at / 2) + " of its bank " + bank + " holds another value");
        }
    }

    /** Another tag may have had the new EPC all along. Then only the absence of the old one shows the change. */
    void verifyEpc(TagId epc) {
        boolean proves = epc.equals(id) || !TagSearch.holds(tag.seenBefore(), epc);
        boolean oldSeen = false;
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            Inventory now = Failures.readingBack(tag::look);
            oldSeen |= TagSearch.holds(now.tags(), id);
            if (TagSearch.holds(now.tags(), epc) && (proves || (now.complete() && !oldSeen))) {
                return;
            }
        }
        throw failed(
                "the new EPC " + epc,
                oldSeen ? "the tag still answers with the old one" : "the tag could not be seen afterwards");
    }

    /** False if no round was whole enough to show that the tag is gone. */
    boolean verifyKilled() {
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            Inventory now = Failures.readingBack(tag::look);
            if (TagSearch.holds(now.tags(), id)) {
                throw failed("the kill", "that tag, or another with its EPC, still answers");
            }
            if (now.complete()) {
                return true;
            }
        }
        return false;
    }

    private VerificationFailedException failed(String change, String finding) {
        return new VerificationFailedException(
                "The " + station() + " acknowledged " + change + " for the tag " + id + ", but " + finding);
    }
}

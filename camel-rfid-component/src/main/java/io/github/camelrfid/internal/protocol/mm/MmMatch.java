package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.Inventory;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Station;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Singles a tag out. Without a match, the reader's tag commands hit whichever tag is in range, and the match is probably
 * one on the start of the EPC. {@link MmHousekeeping} undoes what is done here, on every path out.
 */
final class MmMatch {
    static final Request CLEAR = Request.of(MmWire.SET_MATCH, (byte) 0, (byte) 0);

    private static final Request GET = Request.of(MmWire.GET_MATCH);
    private static final byte INVENTORY_TOO = 1;
    private static final byte ACCESS_ONLY = 2;

    private MmMatch() {}

    static MmTag singleOut(MmDriver driver, Conversation talk, TagId id, boolean changing) {
        // The reply to a read holds antenna, PC, this EPC and at least one word.
        MmWire.requireRoom(talk.station(), "'tagId'", 3 + id.length() + 2);
        driver.housekeeping().pause(talk);
        List<TagRead> seen = search(driver, talk, id, changing);
        if (changing) {
            TagSearch.requireOnePc(talk.station(), id, seen);
            refuseLongerEpc(talk.station(), id, seen);
        }
        byte[] match = ByteBuffer.allocate(2 + id.length())
                .put(ACCESS_ONLY)
                .put((byte) id.length())
                .put(id.bytes())
                .array();
        driver.housekeeping().matching();
        MmErrors.accepted(talk.station(), "to match the tag " + id, talk.ask(Request.of(MmWire.SET_MATCH, match)));
        // These readers have been seen to acknowledge what they did not do.
        if (changing && !Arrays.equals(match, current(talk, match.length))) {
            throw new RefusedException(
                    "The " + talk.station() + " acknowledged the match for the tag " + id
                            + ", but does not hold it. Nothing was sent to any tag",
                    "",
                    "the match was not taken");
        }
        TagRead found = seen.stream()
                .filter(read -> read.tagId().equals(id))
                .findFirst()
                .orElseThrow();
        return new MmTag(driver, talk, found, seen);
    }

    /** A change needs a round that is whole: a frame that was lost could be the neighbour that the match also fits. */
    private static List<TagRead> search(MmDriver driver, Conversation talk, TagId id, boolean changing) {
        List<TagRead> seen = new ArrayList<>();
        boolean anyWhole = false;
        for (int round = 1; round <= TagSearch.ROUNDS; round++) {
            // The closing count is unconfirmed, so in the last round only damage on the line counts.
            Inventory now = driver.round(talk, round < TagSearch.ROUNDS);
            seen.addAll(now.tags());
            anyWhole |= now.complete();
            boolean found = TagSearch.holds(seen, id);
            if (found && (now.complete() || !changing)) {
                return seen;
            }
            if (!found && round == 1 && Arrays.equals(current(talk, 1), new byte[] {INVENTORY_TOO})) {
                MmErrors.accepted(talk.station(), "to clear its match", talk.ask(CLEAR));
            }
        }
        throw TagSearch.holds(seen, id) || !anyWhole
                ? talk.failure(TagSearch.ROUNDS + " inventories in a row came damaged, so it is not known which tags"
                        + " are in its field")
                : TagSearch.notFound(talk.station(), id);
    }

    /** The first bytes of the reader's match. */
    private static byte[] current(Conversation talk, int bytes) {
        return Arrays.copyOf(
                MmErrors.accepted(talk.station(), "to tell its match", talk.ask(GET))
                        .data(),
                bytes);
    }

    private static void refuseLongerEpc(Station station, TagId id, List<TagRead> seen) {
        for (TagRead other : seen) {
            if (!other.tagId().equals(id) && other.tagId().toString().startsWith(id.toString())) {
                throw TagSearch.ambiguous(
                        station, id, "its match would also fit the tag " + other.tagId() + ", which begins the same");
            }
        }
    }
}

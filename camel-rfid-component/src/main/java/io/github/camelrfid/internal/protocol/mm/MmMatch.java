package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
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

    /** The mask of a Gen2 Select has at most 255 bits. */
    private static final int LONGEST_MASK_BYTES = 31;

    /** What the inventories showed, and whether the reader counted more than that in each. */
    private record Search(List<TagRead> seen, boolean alwaysOvercounted) {}

    private MmMatch() {}

    static MmTag singleOut(MmDriver driver, Conversation talk, TagId id, boolean changing) {
        // The reply to a read holds antenna, PC, this EPC and at least one word.
        MmWire.requireRoom(talk.station(), "'tagId'", MmRecord.EPC_START + id.length() + 2);
        driver.housekeeping().pause(talk);
        Search search = search(driver, talk, id, changing);
        List<TagRead> seen = search.seen();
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
        MmTag tag = new MmTag(driver, talk, found, seen, !search.alwaysOvercounted());
        if (search.alwaysOvercounted() || (changing && seen.stream().anyMatch(other -> mayFitToo(id, other.tagId())))) {
            requireOwnAnswers(tag);
        }
        return tag;
    }

    /**
     * A Gen2 Select compares memory, whatever length the PC gives the EPC, so the words behind a shorter EPC may complete
     * the match. And no source tells what a reader makes of a match that is too long for a Select.
     */
    private static boolean mayFitToo(TagId id, TagId other) {
        return !other.equals(id) && (begins(id, other) || id.length() > LONGEST_MASK_BYTES);
    }

    /** It is no proof, as two tags that fit answer by chance, but the stronger of them answers nearly always. */
    private static void requireOwnAnswers(MmTag tag) {
        TagId id = tag.found().tagId();
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            TagId answering = tag.whoAnswers();
            if (!answering.equals(id)) {
                throw TagSearch.ambiguous(tag.talk().station(), id, "the tag " + answering + " answers its match too");
            }
        }
    }

    /**
     * A change needs a whole round with its tag in it: a lost frame could be the neighbour that the match also fits. A count
     * that is too high in every round of a clean line is no loss, and no retry would mend it: that reader counts reads, or
     * keeps tags back.
     */
    private static Search search(MmDriver driver, Conversation talk, TagId id, boolean changing) {
        List<TagRead> seen = new ArrayList<>();
        boolean anyWhole = false;
        boolean allIntact = true;
        boolean alwaysFound = true;
        for (int round = 1; round <= TagSearch.ROUNDS; round++) {
            MmRound now = driver.round(talk);
            seen.addAll(now.tags());
            boolean found = TagSearch.holds(now.tags(), id);
            if (found && (now.whole() || !changing)) {
                return new Search(seen, false);
            }
            anyWhole |= now.asInventory(changing).complete();
            allIntact &= now.intact();
            alwaysFound &= found;
            if (!found && round == 1 && Arrays.equals(current(talk, 1), new byte[] {INVENTORY_TOO})) {
                MmErrors.accepted(talk.station(), "to clear its match", talk.ask(CLEAR));
            }
        }
        if (allIntact && alwaysFound) {
            return new Search(seen, true);
        }
        throw TagSearch.holds(seen, id) || !(anyWhole || allIntact)
                ? talk.failure("none of " + TagSearch.ROUNDS + " inventories came with the tag " + id + " and with all"
                        + " tags that the reader had counted, so it is not known which are in its field")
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
            if (!other.tagId().equals(id) && begins(other.tagId(), id)) {
                throw TagSearch.ambiguous(
                        station, id, "its match would also fit the tag " + other.tagId() + ", which begins the same");
            }
        }
    }

    private static boolean begins(TagId whole, TagId start) {
        return whole.toString().startsWith(start.toString());
    }
}

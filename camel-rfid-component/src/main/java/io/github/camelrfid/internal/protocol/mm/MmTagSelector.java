package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Singles a tag out. Without a match, the reader's tag commands hit whichever tag is in range, and the match is probably
 * one on the start of the EPC. {@link MmStateRestorer} undoes what is done here, on every path out.
 */
final class MmTagSelector {
    static final Request CLEAR = Request.of(MmCodec.SET_MATCH, (byte) 0, (byte) 0);

    private static final Request GET = Request.of(MmCodec.GET_MATCH);
    private static final byte OFF = 0;
    private static final byte INVENTORY_TOO = 1;
    private static final byte ACCESS_ONLY = 2;

    /** The mask of a Gen2 Select has at most 255 bits. */
    private static final int MAX_MASK_BYTES = 31;

    /** What the inventories showed, and whether the reader counted more than that in each. */
    private record Search(List<List<TagRead>> rounds, boolean alwaysOvercounted) {}

    private MmTagSelector() {}

    static MmTagAccess select(MmDriver driver, CommandChannel channel, TagId id, boolean changing, byte[] password) {
        // The reply to a read holds antenna, PC, this EPC and at least one word.
        MmCodec.requireFitsInFrame(channel.session(), "'tagId'", MmTagDecoder.EPC_START + id.length() + 2);
        driver.restorer().pause(channel);
        if (id.length() == 0) {
            return findOnlyTag(driver, channel, id, password);
        }
        Search search = search(driver, channel, id, changing);
        List<TagRead> seen = search.rounds().stream().flatMap(List::stream).toList();
        if (changing) {
            TagSearch.requireOneTag(channel.session(), id, search.rounds());
        }
        TagRead found = seen.stream()
                .filter(read -> read.tagId().equals(id))
                .reduce((earlier, later) -> later)
                .orElseThrow();
        MmTagAccess tag = new MmTagAccess(driver, channel, found, seen, !search.alwaysOvercounted());
        if (found.xpc() != null) {
            MmCodec.requireFitsInFrame(
                    channel.session(),
                    "'tagId'",
                    MmTagDecoder.EPC_START + Gen2Encoding.MAX_XPC_BYTES + id.length() + 2);
            matchTagWithXpc(tag, changing, password);
            return tag;
        }
        setMatch(tag, id, changing);
        if (search.alwaysOvercounted()
                || (changing && seen.stream().anyMatch(other -> mayAlsoMatch(id, other.tagId())))) {
            requireOnlyTargetAnswers(tag, password);
        }
        return tag;
    }

    /** No match can select an empty EPC. The match is switched off first, because it could hide tags from the inventory. */
    private static MmTagAccess findOnlyTag(MmDriver driver, CommandChannel channel, TagId id, byte[] password) {
        MmErrors.requireSuccess(channel.session(), "to clear its match", channel.send(CLEAR));
        if (readMatch(channel, 1)[0] != OFF) {
            throw matchNotApplied(channel.session(), id);
        }
        List<TagRead> seen = TagSearch.requireAlone(
                channel.session(), id, () -> driver.runRound(channel).asInventory(true));
        MmTagAccess tag = new MmTagAccess(driver, channel, seen.get(seen.size() - 1), seen, true);
        requireOnlyTargetAnswers(tag, password);
        return tag;
    }

    /**
     * A Gen2 Select compares the tag's memory, where the EPC has no XPC words before it. No source confirms that these
     * readers match by a Select, so if the tag does not answer, the match is set to the words that the tag sent.
     */
    private static void matchTagWithXpc(MmTagAccess tag, boolean changing, byte[] password) {
        setMatch(tag, tag.found().tagId(), changing);
        try {
            requireOnlyTargetAnswers(tag, password);
        } catch (TagNotFoundException e) {
            setMatch(tag, wordsAfterPc(tag.found()), changing);
            requireOnlyTargetAnswers(tag, password);
        }
    }

    private static TagId wordsAfterPc(TagRead read) {
        return read.xpc() == null ? read.tagId() : TagId.of(read.xpc() + read.tagId());
    }

    private static void setMatch(MmTagAccess tag, TagId prefix, boolean changing) {
        CommandChannel channel = tag.channel();
        TagId id = tag.found().tagId();
        if (changing) {
            requireNoOtherMatch(tag, prefix);
        }
        byte[] match = ByteBuffer.allocate(2 + prefix.length())
                .put(ACCESS_ONLY)
                .put((byte) prefix.length())
                .put(prefix.bytes())
                .array();
        tag.driver().restorer().beforeSetMatch();
        MmErrors.requireSuccess(
                channel.session(), "to match the tag " + id, channel.send(Request.of(MmCodec.SET_MATCH, match)));
        // These readers have been seen to acknowledge what they did not do.
        if (changing && !Arrays.equals(match, readMatch(channel, match.length))) {
            throw matchNotApplied(channel.session(), id);
        }
    }

    private static RefusedException matchNotApplied(ReaderSession session, TagId id) {
        return new RefusedException(
                "The " + session + " acknowledged the match for the tag " + TagSearch.describe(id)
                        + ", but does not hold it. Nothing was sent to any tag",
                "",
                "the match was not taken");
    }

    /**
     * A Gen2 Select compares memory, whatever length the PC gives the EPC, so the words behind a shorter EPC may complete
     * the match. And no source tells what a reader makes of a match that is too long for a Select.
     */
    private static boolean mayAlsoMatch(TagId id, TagId other) {
        return !other.equals(id) && (startsWith(id, other) || id.length() > MAX_MASK_BYTES);
    }

    /** It is no proof, as two tags that fit answer by chance, but the stronger of them answers nearly always. */
    private static void requireOnlyTargetAnswers(MmTagAccess tag, byte[] password) {
        TagId id = tag.found().tagId();
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            TagId answering = tag.trialRead(password);
            if (!answering.equals(id)) {
                throw TagSearch.ambiguous(
                        tag.channel().session(),
                        id,
                        "the tag " + TagSearch.describe(answering) + " answers its match too");
            }
        }
    }

    /**
     * A change needs a whole round with its tag in it: a lost frame could be the neighbour that the match also fits. A count
     * that is too high in every round of a clean line is no loss, and no retry would mend it: that reader counts reads, or
     * keeps tags back.
     */
    private static Search search(MmDriver driver, CommandChannel channel, TagId id, boolean changing) {
        List<List<TagRead>> rounds = new ArrayList<>();
        boolean anyWhole = false;
        boolean allIntact = true;
        boolean alwaysFound = true;
        for (int round = 1; round <= TagSearch.ROUNDS; round++) {
            MmInventoryRound now = driver.runRound(channel);
            rounds.add(now.tags());
            boolean found = TagSearch.contains(now.tags(), id);
            if (found && (now.hasAllCountedTags() || !changing)) {
                return new Search(rounds, false);
            }
            anyWhole |= now.asInventory(changing).complete();
            allIntact &= now.intact();
            alwaysFound &= found;
            if (!found && round == 1 && Arrays.equals(readMatch(channel, 1), new byte[] {INVENTORY_TOO})) {
                MmErrors.requireSuccess(channel.session(), "to clear its match", channel.send(CLEAR));
            }
        }
        if (allIntact && alwaysFound) {
            return new Search(rounds, true);
        }
        throw rounds.stream().anyMatch(tags -> TagSearch.contains(tags, id)) || !(anyWhole || allIntact)
                ? channel.failure(
                        "none of " + TagSearch.ROUNDS + " inventories came with the tag " + id + " and with all"
                                + " tags that the reader had counted, so it is not known which are in its field")
                : TagSearch.notFound(channel.session(), id);
    }

    /** The first bytes of the reader's match. */
    private static byte[] readMatch(CommandChannel channel, int bytes) {
        return Arrays.copyOf(
                MmErrors.requireSuccess(channel.session(), "to tell its match", channel.send(GET))
                        .data(),
                bytes);
    }

    private static void requireNoOtherMatch(MmTagAccess tag, TagId prefix) {
        ReaderSession session = tag.channel().session();
        TagId id = tag.found().tagId();
        for (TagRead other : tag.searchReads()) {
            if (!other.tagId().equals(id)
                    && (startsWith(other.tagId(), prefix) || startsWith(wordsAfterPc(other), prefix))) {
                throw TagSearch.ambiguous(
                        session, id, "its match would also fit the tag " + other.tagId() + ", which begins the same");
            }
        }
    }

    private static boolean startsWith(TagId whole, TagId start) {
        return whole.toString().startsWith(start.toString());
    }
}

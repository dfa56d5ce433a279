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
 * Finds a tag and sets the reader's match (its EPC filter), so that tag commands reach only that tag.
 *
 * <p>Without a filter, a tag command reaches any tag in range. The filter probably compares only the start of the EPC.
 * After the operation, even a failed one, {@link MmStateRestorer} clears the filter and lets the reader resume reading.
 */
final class MmTagSelector {
    static final Request CLEAR = Request.of(MmCodec.SET_MATCH, (byte) 0, (byte) 0);

    private static final Request GET = Request.of(MmCodec.GET_MATCH);
    private static final byte OFF = 0;
    private static final byte INVENTORY_TOO = 1;
    private static final byte ACCESS_ONLY = 2;

    /** The mask of a Gen2 Select has at most 255 bits. */
    private static final int MAX_MASK_BYTES = 31;

    /**
     * The result of searching for a tag with one or more inventories. {@code rounds} has the reads of each inventory.
     * {@code alwaysOvercounted} is true if, in every inventory, the reader counted more tags than it sent.
     */
    private record Search(List<List<TagRead>> rounds, boolean alwaysOvercounted) {}

    private MmTagSelector() {}

    static MmTagAccess select(MmDriver driver, CommandChannel channel, TagId id, boolean changing, byte[] password) {
        // The reply to a read command repeats the tag's EPC. Refuse an EPC so long that this reply would not fit into
        // one frame. The reply also holds the antenna, the PC word and at least one word of data.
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
            if (!changing) {
                // matchTagWithXpc has just sent a read command, and the next command may be a read too. If the reader
                // repeats its reply, the duplicate could be mistaken for the reply to that next read. So send a probe
                // (a read-only request with another command code) in between. Any duplicate arrives before the probe's
                // reply and is discarded.
                channel.probe();
            }
            return tag;
        }
        setMatch(tag, id, changing);
        if (search.alwaysOvercounted()
                || (changing && seen.stream().anyMatch(other -> mayAlsoMatch(id, other.tagId())))) {
            requireOnlyTargetAnswers(tag, password);
        }
        return tag;
    }

    /**
     * Finds a tag with an empty EPC, which the reader's EPC filter cannot select, so the tag must be alone in the
     * field. The filter is switched off first, because it could hide other tags from the inventory.
     */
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
     * Sets the reader's EPC filter for a tag that sends XPC (extended protocol control) words before its EPC.
     *
     * <p>In the tag's memory, no XPC words precede the EPC. It is not known whether a reader applies its filter to the
     * tag's memory, as a Gen2 Select does, or to the bytes that the tag sends. So the filter is first set to the EPC
     * alone. If the tag does not answer, the filter is set to the XPC words followed by the EPC.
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
        // These readers have been seen to acknowledge commands without executing them, so the EPC filter is read back
        // before a tag is changed. Without the filter, any tag in range could be changed.
        if (changing && !Arrays.equals(match, readMatch(channel, match.length))) {
            throw matchNotApplied(channel.session(), id);
        }
    }

    private static RefusedException matchNotApplied(ReaderSession session, TagId id) {
        return new RefusedException(
                "The " + session + " acknowledged the match for the tag " + TagSearch.describe(id)
                        + ", but did not apply it. Nothing was sent to any tag",
                "",
                "the match was not taken");
    }

    /**
     * Returns whether the reader's EPC filter, when set to {@code id}, might also select the tag {@code other}. There
     * are two such cases:
     *
     * <ul>
     *   <li>{@code other} is a prefix of {@code id}, such as AAAA and AAAABBBB. The filter ignores the EPC's length, so
     *       it selects the tag AAAA if the next word in that tag's memory happens to be BBBB.
     *   <li>{@code id} is longer than the 255 bits that a Gen2 Select command can compare. It is not known how the
     *       reader filters then.
     * </ul>
     */
    private static boolean mayAlsoMatch(TagId id, TagId other) {
        return !other.equals(id) && (startsWith(id, other) || id.length() > MAX_MASK_BYTES);
    }

    /**
     * Reads from the tag several times to test the reader's EPC filter, and rejects the operation if another tag
     * answers. Passing this test does not prove that the filter selects only one tag. If it selects two tags, the tag
     * with the stronger signal nearly always answers.
     */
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
     * Runs inventories until one shows the tag.
     *
     * <p>Before a tag is changed, the check is stricter, because a lost frame could hide a second tag that the change
     * would also reach. A reader ends each inventory with a tag count, and that many tags must have been received. Some
     * readers always count more tags than they send, because they count reads instead of tags, or do not send some
     * tags. For them, it is enough that every inventory shows the tag and has no damaged frame.
     */
    private static Search search(MmDriver driver, CommandChannel channel, TagId id, boolean changing) {
        List<List<TagRead>> rounds = new ArrayList<>();
        boolean anyComplete = false;
        boolean allIntact = true;
        boolean alwaysFound = true;
        for (int round = 1; round <= TagSearch.ROUNDS; round++) {
            MmInventoryResult result = driver.runRound(channel);
            rounds.add(result.tags());
            boolean found = TagSearch.contains(result.tags(), id);
            if (found && (result.hasAllCountedTags() || !changing)) {
                return new Search(rounds, false);
            }
            anyComplete |= result.asInventory(changing).complete();
            allIntact &= result.intact();
            alwaysFound &= found;
            if (!found && round == 1 && Arrays.equals(readMatch(channel, 1), new byte[] {INVENTORY_TOO})) {
                MmErrors.requireSuccess(channel.session(), "to clear its match", channel.send(CLEAR));
            }
        }
        if (allIntact && alwaysFound) {
            return new Search(rounds, true);
        }
        throw rounds.stream().anyMatch(tags -> TagSearch.contains(tags, id)) || !(anyComplete || allIntact)
                ? channel.failure("none of " + TagSearch.ROUNDS + " inventories contained both the tag " + id
                        + " and all tags that the reader"
                        + " had counted, so it is not known which tags are in the field")
                : TagSearch.notFound(channel.session(), id);
    }

    /** Returns the first bytes of the reader's current match (its EPC filter). Byte 0 is the match mode. */
    private static byte[] readMatch(CommandChannel channel, int bytes) {
        return Arrays.copyOf(
                MmErrors.requireSuccess(channel.session(), "to report its match", channel.send(GET))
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
                        session,
                        id,
                        "its match would also fit the tag " + other.tagId() + ", whose EPC starts with the same bytes");
            }
        }
    }

    private static boolean startsWith(TagId epc, TagId prefix) {
        return epc.toString().startsWith(prefix.toString());
    }
}

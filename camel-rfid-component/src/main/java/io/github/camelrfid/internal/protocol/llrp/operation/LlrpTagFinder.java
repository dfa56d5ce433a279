package io.github.camelrfid.internal.protocol.llrp.operation;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.reader.gen2.TagSelection;
import io.github.camelrfid.internal.reader.gen2.TagTarget;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one tag that a request names, and learns its EPC and its TID. The operation's later commands select the tag
 * by both values. They therefore cannot reach another tag with the same EPC, even one that enters the field later.
 */
final class LlrpTagFinder {
    /** The usual lengths of a TID in words. A chip refuses a read that passes the end of its TID. */
    private static final List<Integer> TID_WORDS = List.of(6, 4, 2);

    private static final int DIGITS_PER_WORD = 4;

    /** The first two words of a TID name the chip's maker and model. */
    private static final int MODEL_DIGITS = 2 * DIGITS_PER_WORD;

    private final LlrpDriver driver;
    private final CommandChannel channel;
    private final TagTarget target;
    private final boolean changing;
    private final List<TagRead> searchReads = new ArrayList<>();

    private LlrpTagFinder(LlrpDriver driver, CommandChannel channel, TagTarget target, boolean changing) {
        this.driver = driver;
        this.channel = channel;
        this.target = target;
        this.changing = changing;
    }

    static TagSelection<LlrpDriver, LlrpTagAccess> selection() {
        return TagSelection.byEpcOrTid((driver, channel, target, changing, password) ->
                new LlrpTagFinder(driver, channel, target, changing).find());
    }

    private LlrpTagAccess find() {
        List<TagRead> candidates = isBlankTag() && target.tid() == null ? findOnlyTag() : findCandidates();
        boolean tidsKnown = candidates.stream().allMatch(this::hasComparableTid);
        if (changing && (tidsKnown || target.tid() == null)) {
            requireOneTag(candidates, tidsKnown);
        }
        TagRead found = tidsKnown && !mayHavePaddedTid(candidates.get(0)) ? candidates.get(0) : readTid();
        if (target.tid() != null && (target.epc() == null || isBlankTag()) && hasLongerTid(found)) {
            throw new InvalidRequestException("The " + channel.session() + " cannot single out the tag " + target
                    + ": 'tid' is only the start of the TID " + found.tid()
                    + ". Nothing was changed. Give the whole TID");
        }
        if (changing && !tidsKnown) {
            requireNoOtherTagAnswers(found);
        }
        searchReads.add(found);
        return new LlrpTagAccess(driver, channel, found, searchReads);
    }

    /**
     * Returns whether the reported TID may be padded with zeros. That is possible if only zeros follow the chip's maker
     * and model. A padded TID is longer than the TID on the tag, so a command that selects the tag by it would find no
     * tag.
     */
    private static boolean mayHavePaddedTid(TagRead read) {
        String tid = requireNonNull(read.tid());
        return tid.length() > MODEL_DIGITS && tid.chars().skip(MODEL_DIGITS).allMatch(digit -> digit == '0');
    }

    private boolean isBlankTag() {
        TagId epc = target.epc();
        return epc != null && epc.length() == 0;
    }

    /**
     * Runs inventories and returns their reads, or throws unless exactly one tag is in the field. A reader lists a tag
     * once for each antenna, so reads that differ only in their antenna or signal strength count as one tag.
     */
    private List<TagRead> findOnlyTag() {
        List<TagRead> reads = TagSearch.requireAlone(channel.session(), requireNonNull(target.epc()), () -> {
            InventoryResult round = driver.findTags(channel);
            return new InventoryResult(
                    round.tags().stream()
                            .map(read -> identity(read, read.tid()))
                            .distinct()
                            .toList(),
                    round.complete());
        });
        searchReads.addAll(reads);
        return reads;
    }

    /** Runs inventories until one has reads that could be from the requested tag, and returns those reads. */
    private List<TagRead> findCandidates() {
        for (int round = 0; round < TagSearch.ROUNDS; round++) {
            List<TagRead> reads = driver.findTags(channel).tags();
            searchReads.addAll(reads);
            List<TagRead> candidates = reads.stream().filter(this::mayBeTarget).toList();
            if (!candidates.isEmpty()) {
                return candidates;
            }
        }
        throw notFound();
    }

    private boolean mayBeTarget(TagRead read) {
        return (target.epc() == null || read.tagId().equals(target.epc()))
                && (!hasComparableTid(read) || requireNonNull(read.tid()).startsWith(namedTid()));
    }

    private String namedTid() {
        return Objects.requireNonNullElse(target.tid(), "");
    }

    private boolean hasComparableTid(TagRead read) {
        String tid = read.tid();
        return tid != null && tid.length() >= namedTid().length();
    }

    private boolean hasLongerTid(TagRead read) {
        String tid = read.tid();
        return tid != null && tid.length() > namedTid().length();
    }

    private void requireOneTag(List<TagRead> candidates, boolean tidsKnown) {
        TagRead first = candidates.get(0);
        for (TagRead read : candidates) {
            if (!read.tagId().equals(first.tagId())
                    || Gen2Encoding.stableFlags(read) != Gen2Encoding.stableFlags(first)
                    || (tidsKnown && !Objects.equals(read.tid(), first.tid()))) {
                throw ambiguous();
            }
        }
    }

    /**
     * Reads the requested tag's TID with a read command, and returns the tag with that TID. This is needed if the
     * inventory reports contain no usable TID. If the tag refuses the read, the TID from the user's request is used
     * instead, which may be null.
     */
    private TagRead readTid() {
        int namedWords = namedTid().length() / DIGITS_PER_WORD;
        List<Integer> lengths = TID_WORDS.stream()
                .map(words -> Math.max(words, namedWords))
                .distinct()
                .toList();
        TagCommand.Answer answer = null;
        for (int words : lengths) {
            answer = readTid(words);
            if (answer.failure() == null && answer.result().data().length == 2 * words) {
                return identity(answer.tag(), Hex.format(answer.result().data()));
            }
        }
        if (requireNonNull(answer).failure() == TagCommand.Failure.NO_ANSWER) {
            throw TagSearch.noResponse(channel.session(), answer.tag().tagId(), answer.code());
        }
        return identity(answer.tag(), target.tid());
    }

    /**
     * Reads the given number of TID words. A failure that a weak signal could cause is retried, because the caller
     * would otherwise conclude that the TID is shorter than it really is.
     */
    private TagCommand.Answer readTid(int words) {
        for (int attempt = 1; ; attempt++) {
            TagCommand.Answer answer = tidRead(words)
                    .run(
                            driver,
                            channel,
                            TagMatchPatternBuilder.matching(target),
                            LlrpTagAccess.waitTime(driver, channel))
                    .filter(each -> isTarget(each, words))
                    .orElseThrow(this::notFound);
            boolean weak = answer.failure() == TagCommand.Failure.NO_ANSWER
                    || answer.failure() == TagCommand.Failure.READER_ERROR;
            if (!weak || attempt == TagSearch.ROUNDS) {
                return answer;
            }
        }
    }

    /**
     * Returns whether the tag that answered a TID read is the requested tag. A correct reader reads no other tag. This
     * is checked anyway, because the operation would go on to modify the tag that answered.
     */
    private boolean isTarget(TagCommand.Answer answer, int words) {
        byte[] tid = answer.result().data();
        return mayBeTarget(identity(answer.tag(), tid.length == 2 * words ? Hex.format(tid) : null));
    }

    /**
     * Throws if a second tag also matches the request. If the request names an EPC, the reader searches for a tag with
     * that EPC and a different TID. If the request names only a TID, the reader searches for a tag with that TID and a
     * different EPC. The search lasts as long as one inventory.
     */
    private void requireNoOtherTagAnswers(TagRead found) {
        String tid = found.tid();
        if (tid == null || (target.epc() != null && !hasLongerTid(found))) {
            return;
        }
        LlrpWriter others = target.epc() == null
                ? TagMatchPatternBuilder.sameTidOtherEpc(found.tagId(), tid)
                : TagMatchPatternBuilder.sameEpcOtherTid(found.tagId(), tid);
        if (tidRead(1).run(driver, channel, others, driver.inventoryTime()).isPresent()) {
            throw ambiguous();
        }
    }

    private static TagCommand tidRead(int words) {
        return TagCommand.read(LlrpTagAccess.noPassword(), MemoryBank.TID, 0, words);
    }

    /**
     * Returns a copy of the read with the given TID, and without the values that vary between reads, such as antenna
     * and RSSI.
     */
    private static TagRead identity(TagRead read, @Nullable String tid) {
        return new TagRead(
                read.tagType(), read.tagId(), read.pc(), null, null, null, new TagRead.Details(read.xpc(), tid));
    }

    private TagNotFoundException notFound() {
        return new TagNotFoundException("The tag " + target + " is not in the field of the " + channel.session());
    }

    private InvalidRequestException ambiguous() {
        return new InvalidRequestException("The " + channel.session() + " cannot single out the tag " + target
                + ": more than one tag has this " + (target.epc() == null ? "TID" : "EPC")
                + ". Nothing was changed. Take the other tag out of the field, or name the tag with both 'tagId' and its"
                + " whole 'tid'");
    }
}

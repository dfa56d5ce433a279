package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** Helps the UHF protocols to find a tag in inventories, and to check that it cannot be confused with another tag. */
public final class TagSearch {
    /** How often an inventory or a read is tried. A tag that is in the field can miss a single attempt. */
    public static final int ROUNDS = 3;

    private TagSearch() {}

    public static boolean contains(List<TagRead> reads, TagId id) {
        return reads.stream().anyMatch(read -> read.tagId().equals(id));
    }

    /** Describes the tag for an error message, in words that fit after "the tag". */
    public static String describe(TagId id) {
        return id.length() == 0 ? "with an empty EPC" : id.toString();
    }

    /**
     * Runs a command that reads from a tag, and retries it if the tag does not answer. Never pass a command that
     * changes the tag, because the change could be applied twice.
     */
    public static <T> T retryRead(Supplier<T> read, Runnable beforeRetry) {
        for (int attempt = 1; ; attempt++) {
            try {
                return read.get();
            } catch (TagNotFoundException e) {
                if (attempt == ROUNDS) {
                    throw e;
                }
            }
            beforeRetry.run();
        }
    }

    public static TagNotFoundException notFound(ReaderSession session, TagId id) {
        return new TagNotFoundException("The tag " + describe(id) + " is not in the field of the " + session);
    }

    /** Returns the exception for a tag that appeared in the inventory but did not answer the command that followed. */
    public static TagNotFoundException noResponse(ReaderSession session, TagId id, String code) {
        return new TagNotFoundException("The tag " + describe(id) + " has left the field of the " + session
                + ", or is too weak (code " + code + ")");
    }

    /**
     * Throws if the inventories show that two tags have this EPC. This method tells such tags apart by the control
     * words that they send with the EPC: the protocol control (PC) word, and optional extended PC (XPC) words.
     *
     * <p>Within one inventory, any difference in these words means two tags. From one inventory to the next, however, a
     * single tag may change its XPC words. That can also change two fields of its PC: the length and the XPC indicator.
     * Reads from different inventories are therefore compared only by the other bits of the PC.
     */
    public static void requireOneTag(ReaderSession session, TagId id, List<List<TagRead>> rounds) {
        List<TagRead> earlier = new ArrayList<>();
        for (List<TagRead> round : rounds) {
            List<TagRead> reads =
                    round.stream().filter(read -> read.tagId().equals(id)).toList();
            earlier.addAll(reads);
            if (showsTwoTags(reads, id)
                    || earlier.stream()
                                    .map(Gen2Encoding::stableFlags)
                                    .distinct()
                                    .count()
                            > 1) {
                throw ambiguous(session, id, "more than one tag has this EPC");
            }
        }
    }

    /**
     * Returns whether one inventory has two reads of this EPC with different control words (PC or XPC), which means
     * that two tags share the EPC.
     */
    public static boolean showsTwoTags(List<TagRead> round, TagId id) {
        List<TagRead> reads =
                round.stream().filter(read -> read.tagId().equals(id)).toList();
        return !reads.stream().allMatch(read -> hasSameControlWords(read, reads.get(0)));
    }

    /** Returns whether two reads have the same protocol control (PC) word and the same extended PC (XPC) words. */
    public static boolean hasSameControlWords(TagRead first, TagRead second) {
        return Objects.equals(first.pc(), second.pc()) && Objects.equals(first.xpc(), second.xpc());
    }

    /**
     * Runs {@link #ROUNDS} inventories, and throws unless they show this tag and no other. An empty EPC needs this
     * check, because a Gen2 Select on an empty EPC matches every tag.
     *
     * @return the reads of the tag, oldest first
     */
    public static List<TagRead> requireAlone(ReaderSession session, TagId id, Supplier<InventoryResult> inventory) {
        List<List<TagRead>> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            InventoryResult result = inventory.get();
            for (TagRead read : result.tags()) {
                if (!read.tagId().equals(id)) {
                    throw ambiguous(session, id, "the tag " + read.tagId() + " is also in the field");
                }
            }
            if (result.tags().size() > 1) {
                throw new InvalidRequestException(cannotSingleOut(session, id)
                        + "an inventory lists more than one such tag. Nothing was changed. Leave only one tag in the"
                        + " field, and enable only one antenna");
            }
            if (!result.complete()) {
                throw ambiguous(session, id, "an inventory was incomplete, so another tag may be in the field");
            }
            rounds.add(result.tags());
        }
        requireOneTag(session, id, rounds);
        List<TagRead> seen = rounds.stream().flatMap(List::stream).toList();
        if (seen.isEmpty()) {
            throw notFound(session, id);
        }
        return seen;
    }

    public static InvalidRequestException ambiguous(ReaderSession session, TagId id, String reason) {
        return new InvalidRequestException(
                cannotSingleOut(session, id) + reason + ". Nothing was changed. Take the other tag out of the field");
    }

    private static String cannotSingleOut(ReaderSession session, TagId id) {
        return "The " + session + " cannot single out the tag " + describe(id) + ": ";
    }
}

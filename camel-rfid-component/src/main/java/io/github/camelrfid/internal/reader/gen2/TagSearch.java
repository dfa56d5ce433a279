package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.session.Station;
import java.util.List;

/** The rules for finding a tag in inventories. */
public final class TagSearch {
    /** A tag in the field can miss a round. */
    public static final int ROUNDS = 3;

    private TagSearch() {}

    public static boolean holds(List<TagRead> reads, TagId id) {
        return reads.stream().anyMatch(read -> read.tagId().equals(id));
    }

    public static TagNotFoundException notFound(Station station, TagId id) {
        return new TagNotFoundException("The tag " + id + " is not in the field of the " + station);
    }

    /** It was in the inventory, and did not answer the command that followed. */
    public static TagNotFoundException lost(Station station, TagId id, String code) {
        return new TagNotFoundException(
                "The tag " + id + " has left the field of the " + station + ", or is too weak (code " + code + ")");
    }

    /** Refuses an EPC that shows under two PCs: these are two tags, and nobody has said which is meant. */
    public static void requireOnePc(Station station, TagId id, List<TagRead> reads) {
        long pcs = reads.stream()
                .filter(read -> read.tagId().equals(id))
                .map(TagRead::pc)
                .distinct()
                .count();
        if (pcs > 1) {
            throw ambiguous(station, id, "more than one tag has this EPC");
        }
    }

    public static InvalidRequestException ambiguous(Station station, TagId id, String reason) {
        return new InvalidRequestException("The " + station + " cannot single out the tagId " + id + ": " + reason
                + ". Nothing was changed. Take the other tag out of the field");
    }
}

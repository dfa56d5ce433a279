package io.github.camelrfid.event;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gs1.Epc;
import org.jspecify.annotations.Nullable;

/**
 * What a reader tells about a tag that it saw. What it does not tell is null.
 *
 * @param tagType the air protocol
 * @param tagId the EPC or UID
 * @param pc the Gen2 protocol control word, 16 bits, as the tag sent it. Its length includes any XPC words
 * @param antenna the reader's own number of the antenna
 * @param rssiDbm the strength of the tag's signal
 * @param data extra bank data in hex, where the reader is set up to add it
 * @param xpc the one or two Gen2 extended protocol control (XPC) words in hex, if the tag sent any
 */
public record TagRead(
        TagType tagType,
        TagId tagId,
        @Nullable Integer pc,
        @Nullable Integer antenna,
        @Nullable Integer rssiDbm,
        @Nullable String data,
        @Nullable String xpc) {
    /** Refuses a read without type or id. */
    public TagRead {
        requireNonNull(tagType, "tagType is missing");
        requireNonNull(tagId, "tagId is missing");
    }

    /** Creates a read without XPC words. */
    public TagRead(
            TagType tagType,
            TagId tagId,
            @Nullable Integer pc,
            @Nullable Integer antenna,
            @Nullable Integer rssiDbm,
            @Nullable String data) {
        this(tagType, tagId, pc, antenna, rssiDbm, data, null);
    }

    /** A read that tells nothing but the id. */
    public static TagRead of(TagType tagType, TagId tagId) {
        return new TagRead(tagType, tagId, null, null, null, null);
    }

    /** The GS1 identity, decoded at each call. An HF tag has none, nor has one whose PC says that it is ISO-numbered. */
    public @Nullable Epc epc() {
        return tagType == TagType.GEN2
                ? Epc.tryDecode(tagId.bytes(), pc == null ? 0 : pc).orElse(null)
                : null;
    }
}

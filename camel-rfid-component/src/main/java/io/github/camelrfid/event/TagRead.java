package io.github.camelrfid.event;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gs1.Epc;
import org.jspecify.annotations.Nullable;

/**
 * The values that a reader reports for one read of a tag. A value that the reader does not report is null.
 *
 * @param tagType the air protocol
 * @param tagId the EPC or UID
 * @param pc the Gen2 protocol control word, 16 bits, as the tag sent it. Its length field also counts any XPC words
 * @param antenna the antenna's number, as the reader numbers its antennas
 * @param rssiDbm the strength of the tag's signal in dBm
 * @param data additional tag memory in hex, if the reader is configured to include it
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
    /** Checks that the tag type and the tag id are not null. */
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

    /** Creates a read that has only a tag type and a tag id. */
    public static TagRead of(TagType tagType, TagId tagId) {
        return new TagRead(tagType, tagId, null, null, null, null);
    }

    /**
     * Returns the decoded EPC. The result is null for an HF tag, for an id that is not a valid EPC, and for a tag whose
     * PC word indicates that its id follows an ISO standard instead of GS1's. The id is decoded again on every call.
     */
    public @Nullable Epc epc() {
        return tagType == TagType.GEN2
                ? Epc.tryDecode(tagId.bytes(), pc == null ? 0 : pc).orElse(null)
                : null;
    }
}

package io.github.camelrfid.cli.command.decode;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Json;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the tags from a line of JSON that {@code rfid watch} or {@code rfid send} has printed. */
final class JsonTagReadParser {
    private JsonTagReadParser() {}

    /** Returns the tags of an event or an inventory, or an empty list if the text is anything else. */
    static List<TagRead> of(String json) {
        try {
            Map<String, Object> fields = Json.readObject(json);
            List<?> tags = fields.get("tags") instanceof List<?> list ? list : List.of(fields);
            return tags.stream().map(JsonTagReadParser::readOf).toList();
        } catch (IllegalArgumentException e) {
            return List.of();
        }
    }

    private static TagRead readOf(@Nullable Object tag) {
        if (!(tag instanceof Map<?, ?> fields)
                || !(fields.get("tagId") instanceof String id)
                || !(fields.containsKey("tagType") || fields.containsKey("pc"))) {
            throw new IllegalArgumentException("It is not a tag event");
        }
        return new TagRead(
                fields.get("tagType") instanceof String type
                        ? TagType.valueOf(type.toUpperCase(Locale.ROOT))
                        : TagType.GEN2,
                TagId.of(id),
                fields.get("pc") instanceof String pc ? Integer.valueOf(pc, 16) : null,
                null,
                null,
                null,
                new TagRead.Details(
                        null,
                        fields.get("tid") instanceof String tid ? TagId.of(tid).toString() : null));
    }

    /**
     * Decodes the tag id of a read as an EPC, and allows extra bytes after the EPC. This is more lenient than the
     * decoding of hex that a user has typed. There, extra bytes are refused, because they suggest that the id is
     * shifted. A read cannot have that mistake, because a reader reports exactly where the id starts.
     */
    static Epc decode(TagRead read) {
        if (read.tagType() != TagType.GEN2) {
            throw new IllegalArgumentException("Not an EPC: it is the UID of an HF tag");
        }
        Epc epc = Epc.decode(read.tagId().bytes());
        if (read.epc() == null) {
            throw new IllegalArgumentException("Not an EPC: the tag's PC word marks the id as an ISO identifier");
        }
        return epc;
    }
}

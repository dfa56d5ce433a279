package io.github.camelrfid.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.TextUtils;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.regex.Pattern;

/** The URIs that name tags, readers and zones in documents for others. */
final class EventUris {
    /** For what has no name in GS1's system. */
    static final String NAMESPACE = "urn:camel-rfid:";

    private static final Pattern UUID_TEXT = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    private EventUris() {}

    static String ofTag(TagRead tag) {
        if (tag.tagType() != TagType.GEN2) {
            return inNamespace(tag.tagType().toString(), tag.tagId().toString());
        }
        Epc epc = tag.epc();
        return epc == null ? Epc.rawUri(tag.tagId().bytes(), requireNonNullElse(tag.pc(), 0)) : epc.epcisUri();
    }

    /** An event that was read back from JSON may have any id. */
    static String ofEvent(String eventId) {
        return UUID_TEXT.matcher(eventId).matches() ? "urn:uuid:" + eventId : inNamespace("event", eventId);
    }

    static String inNamespace(String kind, String name) {
        return NAMESPACE + kind + ":" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
    }

    /** Checks a URI that a user gave, and escapes what is outside ASCII. */
    static String requireAbsolute(String option, String text) {
        String fault =
                option + " must be a URI, such as urn:epc:id:sgln:0614141.07346.0, not " + TextUtils.quoted(text);
        try {
            URI uri = new URI(text.strip());
            // Java allows brackets anywhere after the host; RFC 3986 does not.
            String rest = uri.toString().replace(requireNonNullElse(uri.getHost(), ""), "");
            if (!uri.isAbsolute() || rest.contains("[") || rest.contains("]")) {
                throw new IllegalArgumentException(fault);
            }
            return uri.toASCIIString();
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(fault, e);
        }
    }
}

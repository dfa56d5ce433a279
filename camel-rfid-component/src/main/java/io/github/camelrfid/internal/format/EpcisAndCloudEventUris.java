package io.github.camelrfid.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.internal.text.TextUtils;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.regex.Pattern;

/** Builds the URIs that identify tags, events, readers and zones in EPCIS documents and CloudEvents. */
final class EpcisAndCloudEventUris {
    /** The URN prefix for things that have no GS1 identifier. */
    static final String NAMESPACE = "urn:camel-rfid:";

    private static final Pattern UUID_TEXT = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

    /**
     * Matches the start of a {@code readPoint} value that looks like a GS1 identity, and must therefore be validated.
     * EPC URIs of types that {@link EpcEncoder} cannot validate, such as {@code pgln}, do not match.
     */
    private static final Pattern GS1_READ_POINT = Pattern.compile(
            "(?i)urn:epc:(?!id:(pgln|upui|adi|bic|imovn|ginc|gsin):)|s?gln:|https?://id\\.gs1\\.org/414/|https?://.*/414/\\d{12}");

    private EpcisAndCloudEventUris() {}

    static String ofTag(TagRead tag, boolean digitalLink) {
        if (tag.tagType() != TagType.GEN2) {
            return inNamespace(tag.tagType().toString(), tag.tagId().toString());
        }
        Epc epc = tag.epc();
        // Do not call digitalLink() for a "+" scheme such as sgtin+, which is recognised by its null uri(). That link
        // may contain a date, which is not part of the identity. epcisUri() below returns the link without the date.
        String link = digitalLink && epc != null && epc.uri() != null ? epc.digitalLink() : null;
        if (link != null) {
            return link;
        }
        return epc == null ? Epc.rawUri(tag.tagId().bytes(), requireNonNullElse(tag.pc(), 0)) : epc.epcisUri();
    }

    /** Returns the URI of an event. The id is usually a UUID, but an event parsed from JSON can have any id. */
    static String ofEvent(String eventId) {
        return UUID_TEXT.matcher(eventId).matches() ? "urn:uuid:" + eventId : inNamespace("event", eventId);
    }

    static String inNamespace(String kind, String name) {
        return NAMESPACE + kind + ":" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
    }

    /**
     * Validates the option {@code readPoint}, which must be an absolute URI. If it looks like a GS1 identity (an EPC
     * URI, or the Digital Link of a location), it must also be a valid identity.
     */
    static String requireReadPoint(String text) {
        String uri = requireAbsolute("readPoint", text);
        if (!GS1_READ_POINT.matcher(uri).lookingAt()) {
            return uri;
        }
        String message = "readPoint " + TextUtils.quoted(text)
                + " is not a valid GS1 identity, such as urn:epc:id:sgln:0614141.07346.0";
        Epc epc;
        try {
            // Validate the read point by encoding it as an EPC. The encoder requires a company prefix length for a
            // Digital Link. The 6 is arbitrary, and does not affect the URI that this method returns.
            epc = EpcEncoder.DEFAULT.withCompanyPrefixLength(6).encode(uri);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(message + ". " + e.getMessage(), e);
        }
        return uri.regionMatches(true, 0, "urn:", 0, 4) ? epc.epcisUri() : uri;
    }

    /** Checks that an option's value is an absolute URI, and returns the URI with non-ASCII characters escaped. */
    static String requireAbsolute(String option, String text) {
        String message =
                option + " must be a URI, such as urn:epc:id:sgln:0614141.07346.0, not " + TextUtils.quoted(text);
        try {
            URI uri = new URI(text.strip());
            // java.net.URI accepts square brackets outside the host, but RFC 3986 does not.
            String withoutHost = uri.toString().replace(requireNonNullElse(uri.getHost(), ""), "");
            if (!uri.isAbsolute() || withoutHost.contains("[") || withoutHost.contains("]")) {
                throw new IllegalArgumentException(message);
            }
            return uri.toASCIIString();
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(message, e);
        }
    }
}

package io.github.camelrfid.internal.camel;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/**
 * Sets the headers {@code CamelRfidTagId} and {@code CamelRfidTid}, and detects when a route has overwritten them.
 *
 * <p>These headers never select the tag for an operation; only the request's arguments do. If a route sets a header to
 * tag A while the arguments name tag B, that is probably a mistake, so the request is refused.
 *
 * <p>The component writes each value twice: into the header itself, and into a second header as a copy. If the two
 * differ later, the route has overwritten the header. An exchange property would not do as the copy. The headers are
 * created lazily, and a property can be separated from them by a splitter, an aggregation strategy or a broker.
 */
public final class TagIdHeader {
    private TagIdHeader() {}

    public static void set(Map<String, Object> headers, String tagId) {
        headers.put(HeaderNames.TAG_ID, tagId);
        headers.put(HeaderNames.REPORTED_TAG_ID, tagId);
    }

    /** Sets the header {@code CamelRfidTid}, or removes that header if the TID is null. */
    public static void setTid(Map<String, Object> headers, @Nullable String tid) {
        if (tid == null) {
            headers.remove(HeaderNames.TID);
            headers.remove(HeaderNames.REPORTED_TID);
        } else {
            headers.put(HeaderNames.TID, tid);
            headers.put(HeaderNames.REPORTED_TID, tid);
        }
    }

    /**
     * If the route has set the header {@code CamelRfidTid}, throws unless the request's argument {@code tid} has the
     * same value.
     */
    public static void requireSameTid(Message message, @Nullable Object argument, String request) {
        Object header = setByRoute(message, HeaderNames.TID, HeaderNames.REPORTED_TID);
        if (header != null && (argument == null || !sameHex(header, argument))) {
            throw refusal(
                    HeaderNames.TID,
                    header,
                    request,
                    argument == null ? "the request has no 'tid'" : "'tid' in the body or the URI differs");
        }
    }

    /**
     * Returns the value that the route has put in the header {@code CamelRfidTagId}. Returns null if the header is
     * absent, or still holds the value that the component set.
     */
    public static @Nullable Object setByRoute(Message message) {
        return setByRoute(message, HeaderNames.TAG_ID, HeaderNames.REPORTED_TAG_ID);
    }

    private static @Nullable Object setByRoute(Message message, String name, String reportedName) {
        Object value = message.getHeader(name);
        Object reported = message.getHeader(reportedName);
        return value == null || (reported != null && sameHex(value, reported)) ? null : value;
    }

    /**
     * Throws unless the request's argument {@code tagId} equals {@code header}, the value that the route has put in the
     * header {@code CamelRfidTagId}.
     */
    public static void requireSameTag(Object header, FieldSpec<?> field, @Nullable Object argument, String request) {
        if (argument == null) {
            throw unaddressed(header, request);
        }
        Object tag = field.parse(argument);
        if (!sameHex(header, argument) && !tag.equals(parseOrNull(field, header))) {
            throw refusal(HeaderNames.TAG_ID, header, request, "'tagId' in the body or the URI is " + tag);
        }
    }

    public static InvalidRequestException unaddressed(Object header, String request) {
        return refusal(HeaderNames.TAG_ID, header, request, "the request has no 'tagId'");
    }

    private static InvalidRequestException refusal(String name, Object header, String request, String conflict) {
        return new InvalidRequestException("Refused " + request + ": the route set the header " + name
                + " to " + TextUtils.quoted(header.toString()) + ", but " + conflict
                + ". The header does not choose the tag. Name the tag in the body, or remove the header");
    }

    private static @Nullable Object parseOrNull(FieldSpec<?> field, Object value) {
        try {
            return field.parse(value);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /**
     * Returns whether two header values name the same id. Byte arrays are compared by content, because some brokers
     * deliver headers in that form.
     */
    private static boolean sameHex(Object first, Object second) {
        try {
            return Objects.deepEquals(first, second)
                    || TagId.of(first.toString()).equals(TagId.of(second.toString()));
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

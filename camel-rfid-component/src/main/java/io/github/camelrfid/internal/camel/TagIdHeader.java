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
 * Sets the header {@code CamelRfidTagId}, and detects when a route has overwritten that header. Only a request's
 * arguments select the tag for an operation. But if the route has put one tag in the header and the arguments name
 * another, the request is refused. The same applies to the header {@code CamelRfidTid}.
 *
 * <p>The component also writes each value into a second header, so a difference between the two headers shows that the
 * route changed the first. A header is used instead of an exchange property because headers are created lazily, and
 * because both headers then pass together through a splitter, an aggregation strategy or a broker.
 */
public final class TagIdHeader {
    private TagIdHeader() {}

    public static void set(Map<String, Object> headers, String tagId) {
        headers.put(Headers.TAG_ID, tagId);
        headers.put(Headers.REPORTED_TAG_ID, tagId);
    }

    /** Sets the header {@code CamelRfidTid}, or removes that header if the TID is null. */
    public static void setTid(Map<String, Object> headers, @Nullable String tid) {
        if (tid == null) {
            headers.remove(Headers.TID);
            headers.remove(Headers.REPORTED_TID);
        } else {
            headers.put(Headers.TID, tid);
            headers.put(Headers.REPORTED_TID, tid);
        }
    }

    /** Refuses a request whose argument {@code tid} is missing or differs from a TID that the route put in the header. */
    public static void requireSameTid(Message message, @Nullable Object argument, String request) {
        Object header = setByRoute(message, Headers.TID, Headers.REPORTED_TID);
        if (header != null && (argument == null || !sameHex(header, argument))) {
            throw refusal(
                    Headers.TID,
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
        return setByRoute(message, Headers.TAG_ID, Headers.REPORTED_TAG_ID);
    }

    private static @Nullable Object setByRoute(Message message, String name, String reportedName) {
        Object value = message.getHeader(name);
        Object reported = message.getHeader(reportedName);
        return value == null || (reported != null && sameHex(value, reported)) ? null : value;
    }

    /**
     * Refuses a request whose argument {@code tagId} is missing or differs from the tag id that the route put in the
     * header.
     */
    public static void requireSameTag(Object header, FieldSpec<?> field, @Nullable Object argument, String request) {
        if (argument == null) {
            throw unaddressed(header, request);
        }
        Object tag = field.parse(argument);
        if (!sameHex(header, argument) && !tag.equals(parseOrNull(field, header))) {
            throw refusal(Headers.TAG_ID, header, request, "'tagId' in the body or the URI is " + tag);
        }
    }

    public static InvalidRequestException unaddressed(Object header, String request) {
        return refusal(Headers.TAG_ID, header, request, "the request has no 'tagId'");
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

    /** Some brokers return headers as byte arrays, which are equal only by content. */
    private static boolean sameHex(Object first, Object second) {
        try {
            return Objects.deepEquals(first, second)
                    || TagId.of(first.toString()).equals(TagId.of(second.toString()));
        } catch (IllegalArgumentException e) {
            return false;
        }
    }
}

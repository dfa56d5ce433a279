package io.github.camelrfid.internal.camel.producer;

import com.fasterxml.jackson.core.TreeNode;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.ArgumentSchema;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.OperationResult;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConversionException;
import org.jspecify.annotations.Nullable;

/**
 * What a message's body says.
 *
 * @param operation its own field of that name
 * @param arguments each of which the operation must take
 * @param inheritedArguments what an event or a result hands on to an operation that takes it
 * @param previousResult an earlier operation's, which only setConfig takes as its arguments
 */
record RequestBody(
        @Nullable Object operation,
        Map<?, ?> arguments,
        Map<String, Object> inheritedArguments,
        Map<String, Object> previousResult) {

    private static final RequestBody EMPTY = new RequestBody(null, Map.of(), Map.of(), Map.of());
    private static final String TAG_ID = "tagId";
    private static final List<String> EVENT_FIELDS = List.of(
            "eventId",
            "type",
            "time",
            "reader",
            "tagType",
            TAG_ID,
            "pc",
            "xpc",
            "antenna",
            "rssiDbm",
            "data",
            "epc",
            "zone",
            "fromZone",
            "firstSeen",
            "lastSeen",
            "readCount",
            "tags",
            "incomplete",
            "reason");

    /**
     * Reads the body.
     *
     * @param binaryArgument the argument that bytes stand for where they are no JSON
     * @throws IllegalArgumentException with a reason that repeats nothing of the body
     */
    static RequestBody of(Message message, Optional<String> binaryArgument, int maxBytes) {
        Object body = message.getBody();
        if (body instanceof TagEvent event) {
            return ofTagId(event.tagId());
        } else if (body instanceof TagId id) {
            return ofTagId(id);
        } else if (body == null || body instanceof RfidEvent) {
            return EMPTY;
        } else if (body instanceof OperationResult earlier) {
            Object tagId = earlier.get(TAG_ID);
            return tagId == null ? new RequestBody(null, Map.of(), Map.of(), earlier) : ofTagId(tagId);
        } else if (body instanceof Map<?, ?> fields) {
            return of(fields);
        } else if (body instanceof CharSequence || body instanceof TreeNode) {
            return of(body.toString(), maxBytes);
        }
        byte[] bytes = bytesOf(message, body, maxBytes);
        return binaryArgument.isPresent() && FirmwareImageDetector.isImage(bytes)
                ? new RequestBody(null, Map.of(binaryArgument.get(), bytes), Map.of(), Map.of())
                : of(TextUtils.decode(bytes), maxBytes);
    }

    private static RequestBody ofTagId(Object tagId) {
        return new RequestBody(null, Map.of(), Map.of(TAG_ID, tagId), Map.of());
    }

    private static RequestBody of(String json, int maxBytes) {
        if (json.length() > maxBytes) {
            throw tooLarge(maxBytes);
        }
        return TextUtils.withoutByteOrderMark(json).isBlank() ? EMPTY : of(Json.readObject(json));
    }

    private static RequestBody of(Map<?, ?> fields) {
        Map<String, Object> arguments = new LinkedHashMap<>();
        fields.forEach((name, value) -> arguments.put(String.valueOf(name), value));
        Object operation = arguments.remove("operation");
        Map<String, Object> offered = new HashMap<>();
        if (isEvent(arguments)) {
            Map<String, Object> event = new HashMap<>(arguments);
            EVENT_FIELDS.forEach(arguments::remove);
            // An event's own data and epc are no arguments. Where a route has added some, these may be its own too.
            for (String name :
                    arguments.isEmpty() && operation == null ? List.of(TAG_ID) : List.of(TAG_ID, "data", "epc")) {
                if (event.get(name) instanceof CharSequence || event.get(name) instanceof TagId) {
                    offered.put(name, event.get(name));
                }
            }
        }
        return new RequestBody(operation, arguments, offered, Map.of());
    }

    /** An event, or one of the tags that {@code present} lists. */
    private static boolean isEvent(Map<String, Object> fields) {
        return fields.keySet().containsAll(List.of("eventId", "type"))
                || fields.keySet().containsAll(List.of(TAG_ID, "firstSeen", "lastSeen"));
    }

    private static byte[] bytesOf(Message message, Object body, int maxBytes) {
        Exchange exchange = message.getExchange();
        try (InputStream stream =
                exchange.getContext().getTypeConverter().convertTo(InputStream.class, exchange, body)) {
            if (stream == null) {
                throw new IllegalArgumentException("it is a " + body.getClass().getName()
                        + ". It must be a Map, a JSON object, an event, or empty");
            }
            byte[] bytes = stream.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw tooLarge(maxBytes);
            }
            return bytes;
        } catch (IOException | TypeConversionException e) {
            throw new IllegalArgumentException(
                    "reading it failed (" + TextUtils.printable(String.valueOf(e.getCause() == null ? e : e.getCause()))
                            + ")",
                    e);
        }
    }

    private static IllegalArgumentException tooLarge(int maxBytes) {
        return new IllegalArgumentException("it is larger than " + (maxBytes >> 20) + " MiB");
    }

    Map<?, ?> argumentsOf(Operation<?> operation, OperationRegistry<?> table) {
        return operation.name().equals("setConfig") && isConfigDocument(operation.argumentSchema(), table)
                ? previousResult
                : arguments;
    }

    /** What an operation other than getConfig has left in the body is no document. */
    private boolean isConfigDocument(ArgumentSchema settings, OperationRegistry<?> table) {
        return !previousResult.isEmpty()
                && (previousResult.keySet().stream()
                                .allMatch(name -> settings.field(name).isPresent())
                        || table.all().stream()
                                .filter(other -> !other.name().equals("getConfig"))
                                .noneMatch(other -> other.info().results().containsAll(previousResult.keySet())));
    }

    /** Without the arguments, which may be secrets. */
    @Override
    public String toString() {
        return "a request with " + arguments.size() + " arguments";
    }
}

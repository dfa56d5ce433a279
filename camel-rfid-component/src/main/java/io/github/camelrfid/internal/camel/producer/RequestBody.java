package io.github.camelrfid.internal.camel.producer;

import com.fasterxml.jackson.core.TreeNode;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.camel.EventBatch;
import io.github.camelrfid.internal.heap.HeapLimit;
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
 * The parsed body of a message that was sent to a producer.
 *
 * @param operation the body's field {@code operation}, if it has one
 * @param arguments the explicit arguments. The operation must accept all of them
 * @param inheritedArguments values such as {@code tagId}, if the body is an event or an earlier operation's result.
 *     Values that the operation does not accept are ignored
 * @param previousResult the body's fields, if the body is an earlier operation's result. Only {@code setConfig} uses
 *     them, as the settings to apply
 */
record RequestBody(
        @Nullable Object operation,
        Map<?, ?> arguments,
        Map<String, Object> inheritedArguments,
        Map<String, Object> previousResult) {

    private static final RequestBody EMPTY = new RequestBody(null, Map.of(), Map.of(), Map.of());
    private static final int MAX_ORDINARY_BYTES = 1 << 20;
    private static final String TAG_ID = "tagId";
    private static final String TID = "tid";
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
            TID,
            "readerTime",
            "seenCount",
            "frequencyKhz",
            "phaseRadians",
            "dopplerHz",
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
     * Parses the body of a message.
     *
     * @param binaryArgument the name of the operation's binary argument, if it has one. A body that is binary and not
     *     JSON becomes the value of that argument
     * @param maybeLarge whether the body may hold a firmware image
     * @throws IllegalArgumentException if the body is invalid. The exception does not quote the body, which may hold
     *     secrets
     */
    static RequestBody of(Message message, Optional<String> binaryArgument, boolean maybeLarge) {
        Object body = message.getBody();
        if (body instanceof TagEvent event) {
            return ofTag(event.tagId(), event.tid());
        } else if (body instanceof TagId id) {
            return ofTag(id, null);
        } else if (body == null || body instanceof RfidEvent) {
            return EMPTY;
        } else if (body instanceof EventBatch) {
            throw new IllegalArgumentException("it is a batch of events. Put this step inside split(body())");
        } else if (body instanceof OperationResult earlier) {
            Object tagId = earlier.get(TAG_ID);
            Object tid = earlier.get(TID);
            return tagId == null && tid == null
                    ? new RequestBody(null, Map.of(), Map.of(), earlier)
                    : ofTag(tagId, tid);
        } else if (body instanceof Map<?, ?> fields) {
            return of(fields);
        } else if (body instanceof CharSequence || body instanceof TreeNode) {
            String json = body.toString();
            requireJsonWithinLimit(json.length(), maybeLarge);
            return of(json);
        }
        int maxImageBytes = HeapLimit.BINARY_MEBIBYTES.value() << 20;
        int maxJsonBytes = maybeLarge ? Json.MAX_CHARS : MAX_ORDINARY_BYTES;
        byte[] bytes = body instanceof byte[] given
                ? given
                : read(message, body, (binaryArgument.isPresent() ? maxImageBytes : maxJsonBytes) + 1);
        if (binaryArgument.isPresent() && FirmwareImageDetector.isImage(bytes)) {
            if (bytes.length > maxImageBytes) {
                throw new IllegalArgumentException(
                        "it is larger than " + (maxImageBytes >> 20) + " MiB" + HeapLimit.BINARY_MEBIBYTES.advice());
            }
            return new RequestBody(null, Map.of(binaryArgument.get(), bytes), Map.of(), Map.of());
        }
        requireJsonWithinLimit(bytes.length, maybeLarge);
        return of(TextUtils.decode(bytes));
    }

    private static RequestBody ofTag(@Nullable Object tagId, @Nullable Object tid) {
        Map<String, Object> tag = new HashMap<>();
        Optional.ofNullable(tagId).ifPresent(value -> tag.put(TAG_ID, value));
        Optional.ofNullable(tid).ifPresent(value -> tag.put(TID, value));
        return new RequestBody(null, Map.of(), tag, Map.of());
    }

    private static RequestBody of(String json) {
        return TextUtils.withoutByteOrderMark(json).isBlank() ? EMPTY : of(Json.readObject(json));
    }

    private static RequestBody of(Map<?, ?> fields) {
        Map<String, Object> arguments = new LinkedHashMap<>();
        fields.forEach((name, value) -> arguments.put(String.valueOf(name), value));
        Object operation = arguments.remove("operation");
        Map<String, Object> inherited = new HashMap<>();
        if (isEvent(arguments)) {
            Map<String, Object> event = new HashMap<>(arguments);
            EVENT_FIELDS.forEach(arguments::remove);
            // An input event (a change of a reader's digital input) has its own fields "pin" and "on", so remove them
            // from the arguments. Other events have no such fields. If they appear there, the route has added them as
            // arguments.
            List<String> inputFields = "input".equals(event.get("type")) ? List.of("pin", "on") : List.of();
            inputFields.forEach(arguments::remove);
            // The event's tagId and tid always serve as default arguments. Its fields "data", "epc", "pin" and "on" are
            // different: as arguments, they could cause an unintended write to a tag or output. So they serve as
            // default arguments only if the route has added an argument or an operation to the event.
            boolean edited = !arguments.isEmpty() || operation != null;
            for (String name : edited ? List.of(TAG_ID, TID, "data", "epc") : List.of(TAG_ID, TID)) {
                if (event.get(name) instanceof CharSequence || event.get(name) instanceof TagId) {
                    inherited.put(name, event.get(name));
                }
            }
            for (String name : edited ? inputFields : List.<String>of()) {
                Optional.ofNullable(event.get(name)).ifPresent(value -> inherited.put(name, value));
            }
        }
        return new RequestBody(operation, arguments, inherited, Map.of());
    }

    /** Returns whether the fields are those of an event, or of a tag in the result of the operation {@code present}. */
    private static boolean isEvent(Map<String, Object> fields) {
        return fields.keySet().containsAll(List.of("eventId", "type"))
                || fields.keySet().containsAll(List.of(TAG_ID, "firstSeen", "lastSeen"));
    }

    private static byte[] read(Message message, Object body, int maxBytes) {
        Exchange exchange = message.getExchange();
        try (InputStream stream =
                exchange.getContext().getTypeConverter().convertTo(InputStream.class, exchange, body)) {
            if (stream == null) {
                throw new IllegalArgumentException("it is a " + body.getClass().getName()
                        + ". It must be a Map, a JSON object, an event, or empty");
            }
            return stream.readNBytes(maxBytes);
        } catch (IOException | TypeConversionException e) {
            throw new IllegalArgumentException(
                    "reading it failed (" + TextUtils.printable(String.valueOf(e.getCause() == null ? e : e.getCause()))
                            + ")",
                    e);
        }
    }

    private static void requireJsonWithinLimit(int length, boolean maybeLarge) {
        if (!maybeLarge && length > MAX_ORDINARY_BYTES) {
            throw new IllegalArgumentException("it is larger than " + (MAX_ORDINARY_BYTES >> 20) + " MiB");
        }
        Json.requireWithinLimit(length);
    }

    Map<?, ?> argumentsOf(Operation<?> operation, OperationRegistry<?> operations) {
        return operation.name().equals("setConfig") && isConfigDocument(operation.argumentSchema(), operations)
                ? previousResult
                : arguments;
    }

    /**
     * Returns whether the message body is the result of an earlier operation, and can serve as the settings for
     * {@code setConfig}. It can if all its fields are settings. It also can if it must be a result of
     * {@code getConfig}, because no other operation returns this combination of fields.
     */
    private boolean isConfigDocument(ArgumentSchema settings, OperationRegistry<?> operations) {
        return !previousResult.isEmpty()
                && (previousResult.keySet().stream()
                                .allMatch(name -> settings.field(name).isPresent())
                        || operations.all().stream()
                                .filter(other -> !other.name().equals("getConfig"))
                                .noneMatch(other -> other.info().results().containsAll(previousResult.keySet())));
    }

    /** Omits the arguments, which may be secrets. */
    @Override
    public String toString() {
        return "a request with " + arguments.size() + " arguments";
    }
}

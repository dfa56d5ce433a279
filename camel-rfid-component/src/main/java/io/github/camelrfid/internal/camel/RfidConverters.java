package io.github.camelrfid.internal.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.operation.OperationResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.camel.Converter;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConverter;
import org.apache.camel.spi.TypeConverterRegistry;
import org.jspecify.annotations.Nullable;

/** Camel type converters between events or operation results and their JSON form. JSON is always written as UTF-8. */
@Converter(generateLoader = true)
public final class RfidConverters {
    private RfidConverters() {}

    @Converter
    public static String toString(RfidEvent event) {
        return event.toJson();
    }

    @Converter
    public static byte[] toBytes(RfidEvent event) {
        return event.toJson().getBytes(UTF_8);
    }

    @Converter
    public static InputStream toStream(RfidEvent event) {
        return new ByteArrayInputStream(toBytes(event));
    }

    @Converter
    public static Map<String, Object> toMap(RfidEvent event) {
        return event.toMap();
    }

    @Converter
    public static String toString(EventBatch batch) {
        return batch.toString();
    }

    @Converter
    public static byte[] toBytes(EventBatch batch) {
        return batch.toString().getBytes(UTF_8);
    }

    @Converter
    public static InputStream toStream(EventBatch batch) {
        return new ByteArrayInputStream(toBytes(batch));
    }

    @Converter
    public static String toString(OperationResult result) {
        return result.toJson();
    }

    @Converter
    public static byte[] toBytes(OperationResult result) {
        return result.toJson().getBytes(UTF_8);
    }

    @Converter
    public static InputStream toStream(OperationResult result) {
        return new ByteArrayInputStream(toBytes(result));
    }

    @Converter
    public static TagId toTagId(String hex) {
        return TagId.of(hex);
    }

    /**
     * Converts a map, or JSON in any form (text, bytes, a stream or a file), to an event or an operation result.
     *
     * <p>This is a fallback converter, which Camel tries last. A regular converter would affect unrelated routes:
     * {@link OperationResult} is a {@code Map}, so Camel would use that converter whenever any route asks for a
     * {@code Map}.
     */
    @Converter(fallback = true)
    public static @Nullable Object fromJson(
            Class<?> type, @Nullable Exchange exchange, Object value, TypeConverterRegistry registry) {
        boolean result = type == OperationResult.class;
        if (!(result || RfidEvent.class.isAssignableFrom(type))
                || value instanceof RfidEvent
                || value instanceof Message) {
            return null;
        }
        if (value instanceof EventBatch) {
            throw new IllegalArgumentException("A batch of events cannot be converted to " + type.getSimpleName()
                    + ". Put this step inside split(body()), or remove the option batchSize");
        }
        TypeConverter converter = registry.getCamelContext().getTypeConverter();
        return result ? result(value, exchange, converter) : event(type, value, exchange, converter);
    }

    private static @Nullable OperationResult result(
            Object value, @Nullable Exchange exchange, TypeConverter converter) {
        if (value instanceof RfidException failure) {
            return new OperationResult(failure.toMap());
        }
        return read(value, OperationResult::new, OperationResult::fromJson, exchange, converter);
    }

    private static @Nullable RfidEvent event(
            Class<?> type, Object value, @Nullable Exchange exchange, TypeConverter converter) {
        RfidEvent event = read(value, RfidEvent::fromMap, RfidEvent::fromJson, exchange, converter);
        if (event != null && !type.isInstance(event)) {
            throw new IllegalArgumentException(
                    "An event of type " + event.type() + " cannot be converted to " + type.getSimpleName());
        }
        return event;
    }

    private static <T> @Nullable T read(
            Object value,
            Function<Map<String, Object>, T> fromMap,
            Function<String, T> fromJson,
            @Nullable Exchange exchange,
            TypeConverter converter) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> fields = new LinkedHashMap<>();
            map.forEach((name, field) -> fields.put(String.valueOf(name), field));
            return fromMap.apply(fields);
        }
        if (value instanceof CharSequence text) {
            return fromJson.apply(text.toString());
        }
        byte[] bytes = value instanceof byte[] given ? given : readUpToLimit(value, exchange, converter);
        if (bytes == null) {
            return null;
        }
        try {
            Json.requireWithinLimit(bytes.length);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Cannot read the JSON: " + e.getMessage(), e);
        }
        return fromJson.apply(TextUtils.decode(bytes));
    }

    /**
     * Returns the value's bytes. A file or stream is read only up to one byte past {@code Json.MAX_CHARS}. That is
     * enough to detect input that is too long, without loading all of it.
     */
    private static byte @Nullable [] readUpToLimit(Object value, @Nullable Exchange exchange, TypeConverter converter) {
        try (InputStream stream = converter.convertTo(InputStream.class, exchange, value)) {
            return stream == null
                    ? converter.convertTo(byte[].class, exchange, value)
                    : stream.readNBytes(Json.MAX_CHARS + 1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

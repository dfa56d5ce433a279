package io.github.camelrfid.component;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.Texts;
import io.github.camelrfid.operation.OperationResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.Converter;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConverter;
import org.apache.camel.spi.TypeConverterRegistry;
import org.jspecify.annotations.Nullable;

/** Converts events and results to their JSON form and back. Camel finds these by itself. The JSON is always UTF-8. */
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
    public static String toString(OperationResult result) {
        return result.toString();
    }

    @Converter
    public static byte[] toBytes(OperationResult result) {
        return result.toString().getBytes(UTF_8);
    }

    @Converter
    public static InputStream toStream(OperationResult result) {
        return new ByteArrayInputStream(toBytes(result));
    }

    @Converter
    public static OperationResult toResult(String json) {
        return OperationResult.fromJson(json);
    }

    @Converter
    public static OperationResult toResult(byte[] json) {
        return OperationResult.fromJson(Texts.decode(json));
    }

    @Converter
    public static OperationResult toResult(InputStream json) throws IOException {
        try (json) {
            return toResult(json.readAllBytes());
        }
    }

    /** A failure as an answer, with the fields {@code error} and {@code message}. */
    @Converter
    public static OperationResult toResult(RfidException failure) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("error", failure.error());
        fields.put("message", failure.getMessage());
        return new OperationResult(fields);
    }

    @Converter
    public static TagId toTagId(String hex) {
        return TagId.of(hex);
    }

    /** To any kind of event, from a map or from whatever holds its JSON: text, bytes, a stream, a file. */
    @Converter(fallback = true)
    public static @Nullable Object toEvent(
            Class<?> type, @Nullable Exchange exchange, Object value, TypeConverterRegistry registry) {
        if (!RfidEvent.class.isAssignableFrom(type) || value instanceof RfidEvent || value instanceof Message) {
            return null;
        }
        RfidEvent event = read(value, exchange, registry.getCamelContext().getTypeConverter());
        if (event != null && !type.isInstance(event)) {
            throw new IllegalArgumentException("An event of type " + event.type() + " is no " + type.getSimpleName());
        }
        return event;
    }

    private static @Nullable RfidEvent read(Object value, @Nullable Exchange exchange, TypeConverter converter) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> fields = new HashMap<>();
            map.forEach((name, field) -> fields.put(String.valueOf(name), field));
            return RfidEvent.fromMap(fields);
        }
        if (value instanceof CharSequence text) {
            return RfidEvent.fromJson(text.toString());
        }
        byte[] bytes = converter.convertTo(byte[].class, exchange, value);
        return bytes == null ? null : RfidEvent.fromJson(Texts.decode(bytes));
    }
}

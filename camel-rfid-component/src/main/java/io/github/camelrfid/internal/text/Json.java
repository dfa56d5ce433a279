package io.github.camelrfid.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;

/** The one Jackson mapper: strict about what it reads, and silent about the content in its errors. */
public final class Json {
    /** Room for the largest firmware image, in hex with separators. */
    public static final int MAX_CHARS = 64 << 20;

    private static final String UNEXPECTED = "Unexpected character ('";
    private static final TypeReference<Map<String, Object>> OBJECT = new TypeReference<>() {};
    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(MAX_CHARS)
                            .maxNestingDepth(32)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    /** Something that writes itself. */
    @FunctionalInterface
    public interface Content {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private Json() {}

    public static String write(Object value) {
        return generate(json -> json.writeObject(value));
    }

    public static String generate(Content writing) {
        StringWriter text = new StringWriter(512);
        try (JsonGenerator json = MAPPER.createGenerator(text)) {
            writing.writeTo(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return escapeControlChars(text.toString());
    }

    /** JSON lets control and direction characters past ASCII stand in a string, and a terminal would obey them. */
    private static String escapeControlChars(String json) {
        for (int i = 0; i < json.length(); i++) {
            if (json.charAt(i) > '~') {
                return TextUtils.printable(json);
            }
        }
        return json;
    }

    /** Refuses bad text with the place of the fault; Jackson's own message would quote the text. */
    public static Map<String, Object> readObject(String text) {
        try {
            Map<String, Object> object = MAPPER.readValue(TextUtils.withoutByteOrderMark(text), OBJECT);
            if (object == null) {
                throw new IllegalArgumentException("it is no JSON object");
            }
            return object;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String fault = e.getOriginalMessage().startsWith("Duplicate field")
                    ? "a name stands twice in one JSON object"
                    : "it is no valid JSON object" + syntaxHint(e.getOriginalMessage());
            throw new IllegalArgumentException(
                    at == null ? fault : fault + " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")");
        }
    }

    /** Names what people often get wrong, from the start of Jackson's message. */
    private static String syntaxHint(String message) {
        if (!message.startsWith(UNEXPECTED)) {
            return "";
        }
        return switch (message.charAt(UNEXPECTED.length())) {
            case '}', ']' -> ": a comma is one too many, or a value is missing";
            case '/', '#' -> ": JSON has no comments";
            case '\'', '“', '”', '„' -> ": JSON takes only straight double quotes";
            default -> "";
        };
    }
}

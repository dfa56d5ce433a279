package io.github.camelrfid.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.github.camelrfid.internal.heap.HeapLimit;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Map;

/**
 * Reads and writes JSON with one shared Jackson mapper. Parsing is strict, and error messages never quote the input,
 * which may contain passwords.
 */
public final class Json {
    /**
     * The maximum length of a JSON text that is parsed. The limit depends on the heap size. With a large heap, it
     * allows a request that contains the largest firmware image as hex with separators.
     */
    public static final int MAX_CHARS = HeapLimit.JSON_MEBIBYTES.value() << 20;

    public static final int MAX_DEPTH = 32;

    private static final int MAX_TOKENS = HeapLimit.JSON_TOKENS.value();

    /**
     * The largest exponent with which a number is written out in full. Larger exponents stay in scientific notation,
     * because 1e999999 written out would take a megabyte.
     */
    private static final int MAX_PLAIN_EXPONENT = 40;

    private static final String UNEXPECTED = "Unexpected character ('";
    private static final TypeReference<Map<String, Object>> OBJECT = new TypeReference<>() {};
    private static final ObjectMapper MAPPER = createMapper(MAX_TOKENS);
    private static final ObjectReader STRICT = MAPPER.readerFor(OBJECT);
    private static final ObjectReader WITHOUT_TOKEN_LIMIT = createMapper(-1).readerFor(OBJECT);

    /** A callback that writes JSON content to a generator. */
    @FunctionalInterface
    public interface Content {
        void writeTo(JsonGenerator json) throws IOException;
    }

    private Json() {}

    private static ObjectMapper createMapper(long maxTokens) {
        JsonSerializer<BigDecimal> decimals = new JsonSerializer<>() {
            @Override
            public void serialize(BigDecimal number, JsonGenerator json, SerializerProvider provider)
                    throws IOException {
                json.writeNumber(
                        Math.abs((long) number.scale()) > MAX_PLAIN_EXPONENT
                                ? number.toString()
                                : number.toPlainString());
            }
        };
        return JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(StreamReadConstraints.builder()
                                .maxStringLength(MAX_CHARS)
                                .maxNestingDepth(MAX_DEPTH)
                                .maxTokenCount(maxTokens)
                                .build())
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
                        .build())
                .addModule(new SimpleModule().addSerializer(BigDecimal.class, decimals))
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .build();
    }

    public static String write(Object value) {
        return generate(json -> json.writeObject(value));
    }

    public static String generate(Content content) {
        StringWriter text = new StringWriter(512);
        try (JsonGenerator json = MAPPER.createGenerator(text)) {
            content.writeTo(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return escapeControlChars(text.toString());
    }

    /**
     * Escapes the non-ASCII control and text direction characters. JSON allows them unescaped in a string, but a
     * terminal that prints the JSON would act on them.
     */
    private static String escapeControlChars(String json) {
        for (int i = 0; i < json.length(); i++) {
            if (json.charAt(i) > '~') {
                return TextUtils.printable(json);
            }
        }
        return json;
    }

    /**
     * Parses a JSON object.
     *
     * @throws IllegalArgumentException with the line and column of the error; Jackson's exception is not kept as the
     *     cause, because its message quotes the input
     */
    public static Map<String, Object> readObject(String text) {
        requireWithinLimit(text.length());
        return readObject(STRICT, text);
    }

    /** Parses JSON that this component has just written. The limits for outside input do not apply. */
    public static Map<String, Object> readOwnObject(String text) {
        return readObject(WITHOUT_TOKEN_LIMIT, text);
    }

    /** Throws if {@code length}, the size of a JSON text in characters or bytes, exceeds {@link #MAX_CHARS}. */
    public static void requireWithinLimit(int length) {
        if (length > MAX_CHARS) {
            throw new IllegalArgumentException(
                    "it is larger than " + (MAX_CHARS >> 20) + " MiB" + HeapLimit.JSON_MEBIBYTES.advice());
        }
    }

    /**
     * Like {@link #readObject(String)}, for a file that people edit. The text can have comments, trailing commas, and
     * the non-breaking spaces of text that was copied from a web page.
     */
    public static Map<String, Object> readEditedObject(String text) {
        ObjectReader lenient = STRICT.withFeatures(
                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                JsonReadFeature.ALLOW_YAML_COMMENTS,
                JsonReadFeature.ALLOW_TRAILING_COMMA);
        return readObject(lenient, text.replace('\u00A0', ' ').replaceFirst("\\x1A\\s*$", ""));
    }

    private static Map<String, Object> readObject(ObjectReader reader, String text) {
        try {
            Map<String, Object> object = reader.readValue(TextUtils.withoutByteOrderMark(text));
            if (object == null) {
                throw new IllegalArgumentException("it is not a JSON object");
            }
            return object;
        } catch (JsonProcessingException e) {
            if (e.getOriginalMessage().startsWith("Token count")) {
                throw new IllegalArgumentException("it has more than " + MAX_TOKENS + " names, values and brackets"
                        + HeapLimit.JSON_TOKENS.advice());
            }
            JsonLocation location = e.getLocation();
            String reason = e.getOriginalMessage().startsWith("Duplicate field")
                    ? "a field name occurs twice in the same JSON object"
                    : "it is not a valid JSON object" + syntaxHint(e.getOriginalMessage());
            throw new IllegalArgumentException(
                    location == null
                            ? reason
                            : reason + " (line " + location.getLineNr() + ", column " + location.getColumnNr() + ")");
        }
    }

    /** Returns a hint for a common syntax mistake, chosen by the unexpected character that Jackson's message names. */
    private static String syntaxHint(String message) {
        if (message.startsWith("No content")) {
            return ": it is empty";
        }
        if (message.startsWith("Document nesting depth")) {
            return ": it is nested more than " + MAX_DEPTH + " levels deep";
        }
        if (message.startsWith("Number value length") || message.startsWith("Name length")) {
            return ": a number or a name is too long";
        }
        if (message.startsWith("Unexpected end-of-input")) {
            return ": it ends before a closing brace, bracket or quote";
        }
        if (message.startsWith("Non-standard token")) {
            return ": NaN and Infinity are not numbers in JSON";
        }
        if (message.startsWith("Unrecognized token")) {
            return ": text must be in double quotes";
        }
        if (message.startsWith("Unrecognized character escape")) {
            return ": write a backslash twice";
        }
        if (!message.startsWith(UNEXPECTED)) {
            return "";
        }
        return switch (message.charAt(UNEXPECTED.length())) {
            case '}', ']' -> ": there is a trailing comma, or a value is missing";
            case '/', '#' -> ": JSON has no comments";
            case '\'', '“', '”', '„' -> ": JSON allows only straight double quotes";
            case '`' -> ": remove the Markdown lines with ```";
            case '\u00A0' -> ": it has a non-breaking space (U+00A0)";
            default -> {
                if (message.contains("start field name")) {
                    yield ": a field's name must be in double quotes, and a decimal number needs a point";
                }
                yield message.contains("expecting comma") ? ": a comma is missing" : "";
            }
        };
    }
}

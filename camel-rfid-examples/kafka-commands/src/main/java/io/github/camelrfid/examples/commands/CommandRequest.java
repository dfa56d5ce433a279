package io.github.camelrfid.examples.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelrfid.error.InvalidRequestException;
import java.io.IOException;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request from the Kafka topic. It may contain passwords, so it deliberately has no {@code toString()}. */
final class CommandRequest {
    static final String ID = "requestId";

    private static final int MAX_ID_CHARS = 128;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private final ObjectNode fields;

    private CommandRequest(ObjectNode fields) {
        this.fields = fields;
    }

    /** Parses a record's value. Jackson's exception is not kept as the cause, because its message quotes the input. */
    static CommandRequest parse(byte @Nullable [] value) {
        try {
            if (value != null && JSON.readTree(value) instanceof ObjectNode fields) {
                return new CommandRequest(fields);
            }
            throw new InvalidRequestException("The request is not a JSON object");
        } catch (IOException e) {
            JsonLocation at = e instanceof JsonProcessingException parsing ? parsing.getLocation() : null;
            throw new InvalidRequestException("The request is not valid JSON, or has a duplicate field"
                    + (at == null ? "" : " (line " + at.getLineNr() + ", column " + at.getColumnNr() + ")"));
        }
    }

    String id() {
        JsonNode id = fields.path(ID);
        if (!(id.isTextual() || id.isIntegralNumber())
                || id.asText().isBlank()
                || id.asText().length() > MAX_ID_CHARS) {
            throw new InvalidRequestException(
                    "The request needs a " + ID + " of 1 to " + MAX_ID_CHARS + " characters, such as a UUID");
        }
        return id.asText();
    }

    /** Returns the operation and its arguments as JSON, which is the body that an {@code rfid:} producer expects. */
    String request() {
        return fields.deepCopy().without(ID).toString();
    }

    /** Returns a hash that distinguishes different requests with the same id. Password fields are not included. */
    String fingerprint() {
        String essentials = Stream.of("operation", "tagId", "bank", "offset", "count", "data", "epc")
                .map(name -> fields.path(name).toString())
                .collect(Collectors.joining(",", "", fields.has("tid") ? "," + fields.get("tid") : ""));
        return UUID.nameUUIDFromBytes(essentials.getBytes(UTF_8)).toString();
    }

    ObjectNode fields() {
        return fields;
    }
}

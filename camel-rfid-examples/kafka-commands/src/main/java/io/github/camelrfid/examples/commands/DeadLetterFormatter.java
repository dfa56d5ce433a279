package io.github.camelrfid.examples.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.camelrfid.error.InvalidRequestException;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Formats an invalid request as a dead letter that contains no passwords. Only the values of a few known fields are
 * shown. Masking just the known password fields would not be enough, because an invalid request may have its password
 * under a misspelt name, in a nested object, or in the wrong field.
 */
final class DeadLetterFormatter {
    private static final String MASK = "***";
    private static final Set<String> SHOWN_FIELDS = Set.of("operation", "tagId", "bank", "offset", "count", "verify");
    private static final int MAX_FIELDS = 32;
    private static final int MAX_CHARS = 1000;
    private static final int PASSWORD_CHARS = 8;

    /**
     * The minimum length of a value that is treated as a possible password. If a hidden value of the request also
     * occurs in other text, such as the error message, it is masked there too. Shorter values are not: they cannot be
     * passwords, and masking them would hide parts of ordinary words.
     */
    private static final int MIN_SECRET_CHARS = 4;

    /** Matches a 4-byte password or a 6-byte Mifare key in hex, with optional separators. */
    private static final Pattern LIKE_A_PASSWORD = Pattern.compile(
            "(?i)(?<![0-9a-f])(?:[0-9a-f]{2}[ :-]?){3}(?:(?:[0-9a-f]{2}[ :-]?){2})?[0-9a-f]{2}(?![0-9a-f])");

    private final ObjectNode fields;
    private final Set<String> hiddenValues =
            new TreeSet<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    private DeadLetterFormatter(ObjectNode fields) {
        this.fields = fields;
        fields.properties().stream()
                .filter(field -> !field.getValue().isValueNode()
                        || !(SHOWN_FIELDS.contains(field.getKey())
                                || field.getKey().equals(CommandRequest.ID)))
                .forEach(field -> collectHiddenValues(field.getValue()));
    }

    /**
     * Returns the dead letter as one line of JSON.
     *
     * @param command the request, or null if it could not be parsed. The dead letter then contains nothing from the
     *     request
     * @param source the topic, partition and offset of the original record
     */
    static String of(@Nullable CommandRequest command, InvalidRequestException failure, String source) {
        return new DeadLetterFormatter(command == null ? JsonNodeFactory.instance.objectNode() : command.fields())
                .write(failure, source);
    }

    private String write(InvalidRequestException failure, String source) {
        ObjectNode letter = JsonNodeFactory.instance.objectNode();
        if (fields.hasNonNull(CommandRequest.ID)
                && fields.get(CommandRequest.ID).isValueNode()) {
            // The sender needs the request id to recognize its request. Do not pass the id to mask(), which could
            // mistake part of a UUID for a password. Mask only those hidden values of the request that are at least
            // PASSWORD_CHARS long.
            letter.put(
                    CommandRequest.ID,
                    maskHiddenValues(fields.get(CommandRequest.ID).asText(), PASSWORD_CHARS));
        }
        letter.put("error", failure.error())
                .put("message", mask(failure.getMessage()))
                .put("source", source);
        ObjectNode request = letter.putObject("request");
        fields.properties().stream()
                .filter(field -> !field.getKey().equals(CommandRequest.ID))
                .limit(MAX_FIELDS)
                .forEach(field -> {
                    boolean shown = SHOWN_FIELDS.contains(field.getKey())
                            && field.getValue().isValueNode();
                    request.put(
                            mask(field.getKey()), shown ? mask(field.getValue().asText()) : MASK);
                });
        return letter.toString();
    }

    private void collectHiddenValues(JsonNode value) {
        value.forEach(this::collectHiddenValues);
        if (value.isValueNode()) {
            hiddenValues.add(value.asText());
        }
    }

    private String mask(String text) {
        return LIKE_A_PASSWORD.matcher(maskHiddenValues(text, MIN_SECRET_CHARS)).replaceAll(MASK);
    }

    private String maskHiddenValues(String text, int minChars) {
        if (text.length() > MAX_CHARS) {
            return MASK;
        }
        String safe = text;
        for (String value : hiddenValues) {
            safe = value.length() < minChars ? safe : safe.replace(value, MASK);
        }
        return safe;
    }
}

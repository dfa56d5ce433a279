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
 * What may be told about a bad request. It shows the values of a few known fields, and not all but the known secrets: a bad
 * request is just where a password stands under a misspelt name, in a nested object, or in the wrong field.
 */
final class DeadLetter {
    private static final String MASK = "***";
    private static final Set<String> SHOWN = Set.of("operation", "tagId", "bank", "offset", "count", "verify");
    private static final int MAX_FIELDS = 32;
    private static final int MAX_CHARS = 1000;
    private static final int PASSWORD_CHARS = 8;

    /** Hiding less than this would take words out of the message, and no password is so short. */
    private static final int SHORTEST_SECRET = 4;

    /** The four bytes of a password or the six of a Mifare key, as people type them. */
    private static final Pattern LIKE_A_PASSWORD = Pattern.compile(
            "(?i)(?<![0-9a-f])(?:[0-9a-f]{2}[ :-]?){3}(?:(?:[0-9a-f]{2}[ :-]?){2})?[0-9a-f]{2}(?![0-9a-f])");

    private final ObjectNode fields;
    private final Set<String> withheld =
            new TreeSet<>(Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    private DeadLetter(ObjectNode fields) {
        this.fields = fields;
        fields.properties().stream()
                .filter(field -> !field.getValue().isValueNode()
                        || !(SHOWN.contains(field.getKey()) || field.getKey().equals(Command.ID)))
                .forEach(field -> withhold(field.getValue()));
    }

    /**
     * One line of JSON.
     *
     * @param command null if it could not be parsed. Then nothing of it is told
     * @param source where those who may read the requests' topic find the original
     */
    static String of(@Nullable Command command, InvalidRequestException failure, String source) {
        return new DeadLetter(command == null ? JsonNodeFactory.instance.objectNode() : command.fields())
                .write(failure, source);
    }

    private String write(InvalidRequestException failure, String source) {
        ObjectNode letter = JsonNodeFactory.instance.objectNode();
        if (fields.hasNonNull(Command.ID) && fields.get(Command.ID).isValueNode()) {
            // The sender must know it again. A UUID begins like a password, and may hold a word of data by chance.
            letter.put(Command.ID, withoutWithheld(fields.get(Command.ID).asText(), PASSWORD_CHARS));
        }
        letter.put("error", failure.error())
                .put("message", safe(failure.getMessage()))
                .put("source", source);
        ObjectNode request = letter.putObject("request");
        fields.properties().stream()
                .filter(field -> !field.getKey().equals(Command.ID))
                .limit(MAX_FIELDS)
                .forEach(field -> {
                    boolean shown =
                            SHOWN.contains(field.getKey()) && field.getValue().isValueNode();
                    request.put(
                            safe(field.getKey()), shown ? safe(field.getValue().asText()) : MASK);
                });
        return letter.toString();
    }

    private void withhold(JsonNode value) {
        value.forEach(this::withhold);
        if (value.isValueNode()) {
            withheld.add(value.asText());
        }
    }

    private String safe(String text) {
        return LIKE_A_PASSWORD.matcher(withoutWithheld(text, SHORTEST_SECRET)).replaceAll(MASK);
    }

    private String withoutWithheld(String text, int shortestChars) {
        if (text.length() > MAX_CHARS) {
            return MASK;
        }
        String safe = text;
        for (String value : withheld) {
            safe = value.length() < shortestChars ? safe : safe.replace(value, MASK);
        }
        return safe;
    }
}

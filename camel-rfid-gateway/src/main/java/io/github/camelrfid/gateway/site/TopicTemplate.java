package io.github.camelrfid.gateway.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** An MQTT topic that may contain the placeholders {@code {reader}}, {@code {zone}} and {@code {type}}. */
public record TopicTemplate(String text) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
    static final List<String> NAMES = List.of("reader", "zone", "type");
    private static final int MAX_CHARS = 1000;

    /** The text that is used for the placeholder {@code {zone}} if an event has no zone. */
    private static final String NO_ZONE = "_";

    /** The MQTT client library refuses a topic that contains this code point or any higher one. */
    private static final int FIRST_REFUSED_CHARACTER = 0xFDD0;

    /** Checks that the text is a valid topic to publish to, and that it has only known placeholders. */
    public TopicTemplate {
        for (MatchResult placeholder : PLACEHOLDER.matcher(text).results().toList()) {
            if (!NAMES.contains(placeholder.group(1))) {
                throw new IllegalArgumentException(
                        NameSuggestions.unknownNameMessage("topic placeholder", placeholder.group(1), NAMES));
            }
        }
        if (text.contains("${")) {
            throw new IllegalArgumentException(
                    "A topic's placeholder has no $. Write a topic such as rfid/{zone}/{type}");
        }
        if (text.isEmpty() || text.length() > MAX_CHARS) {
            throw new IllegalArgumentException("The topic must have 1 to " + MAX_CHARS
                    + " characters. Write it after the host, as in mqtt://localhost/rfid/events");
        }
        if (PLACEHOLDER.matcher(text).replaceAll("x").matches("(?s)\\$.*|.*[+#{}].*")
                || text.codePoints().anyMatch(TopicTemplate::isRefused)) {
            throw new IllegalArgumentException("A topic cannot begin with $, or contain the wildcards + and #, single"
                    + " braces or unprintable characters. Write a topic such as rfid/{zone}/{type}");
        }
    }

    /**
     * Returns the topic for an event. The values that replace the placeholders are escaped, so that a slash in a name
     * cannot add a topic level.
     */
    public String topicOf(RfidEvent event) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(placeholder -> escape(
                        switch (placeholder.group(1)) {
                            case "reader" -> event.reader();
                            case "type" -> event.type().toString();
                            default -> requireNonNullElse(event instanceof TagEvent tag ? tag.zone() : null, NO_ZONE);
                        }));
    }

    /**
     * Returns the default topic for the gateway's online and offline messages: the topic levels before the first
     * placeholder, followed by {@code status}. For {@code rfid/{zone}/{type}}, that is {@code rfid/status}.
     */
    String defaultStatusTopic() {
        int placeholder = text.indexOf('{');
        if (placeholder < 0) {
            return text + (text.endsWith("/") ? "status" : "/status");
        }
        return text.substring(0, text.lastIndexOf('/', placeholder) + 1) + "status";
    }

    private static String escape(String value) {
        StringBuilder level = new StringBuilder();
        value.codePoints().forEach(c -> {
            if ("+#/%$\\".indexOf(c) >= 0 || isRefused(c)) {
                level.append(URLEncoder.encode(Character.toString(c), UTF_8));
            } else {
                level.appendCodePoint(c);
            }
        });
        return level.toString();
    }

    private static boolean isRefused(int c) {
        return Character.isISOControl(c) || c >= FIRST_REFUSED_CHARACTER || Character.isSurrogate((char) c);
    }

    @Override
    public String toString() {
        return text;
    }
}

package io.github.camelrfid.internal.camel.consumer;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;

/** Parses the retry delay that a route sets as an exchange property when its destination is unavailable. */
final class RetryAfterParser {
    private static final Duration MAX = Duration.ofHours(1);
    private static final Pattern SECONDS = Pattern.compile("[0-9]+");

    private RetryAfterParser() {}

    /**
     * Returns the delay, which is at most an hour.
     *
     * @param value a {@link Duration}, or the text of the HTTP header Retry-After (seconds or a date). An invalid value
     *     gives a delay of zero and no exception, because the route may have copied it from a remote server's response
     */
    static Duration parse(Object value, Instant now) {
        Duration delay = value instanceof Duration given
                ? given
                : parseText(value.toString().strip(), now);
        return delay.isNegative() ? Duration.ZERO : delay.compareTo(MAX) > 0 ? MAX : delay;
    }

    private static Duration parseText(String text, Instant now) {
        try {
            return SECONDS.matcher(text).matches()
                    ? Duration.ofSeconds(Long.parseLong(text))
                    : Duration.between(now, DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
        } catch (NumberFormatException tooLarge) {
            return MAX;
        } catch (DateTimeException e) {
            return Duration.ZERO;
        }
    }
}

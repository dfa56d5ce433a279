package io.github.camelrfid.cli.log;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Limits a repeating log message to one line per minute, and counts the suppressed repetitions. */
final class LogDeduplicator {
    private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);
    /**
     * How many distinct messages of one logger are tracked separately. Each of them is logged at most once per minute.
     * Any further messages of that logger are treated as repetitions of one message, so only one of them is logged per
     * minute.
     */
    private static final int MAX_KINDS = 8;
    /** Words that contain a digit, such as ids, counts and times, are ignored when messages are compared. */
    private static final Pattern WORD = Pattern.compile("[\\w-]*+");

    private static final class MessageKind {
        long suppressUntilNanos;
        long suppressed;
        String lastText = "";
    }

    private final LongSupplier nanoClock;
    private final Map<String, Map<String, MessageKind>> kindsByLogger = new LinkedHashMap<>();

    LogDeduplicator(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /**
     * Returns the line to log, or empty if the message is suppressed as a repetition.
     *
     * @param comparedText the text that decides whether the message repeats an earlier one
     * @param text the text to log
     */
    synchronized Optional<String> filter(String logger, String comparedText, String text) {
        long now = nanoClock.getAsLong();
        Map<String, MessageKind> kinds = kindsByLogger.computeIfAbsent(logger, absent -> new LinkedHashMap<>());
        String key = WORD.matcher(comparedText)
                .replaceAll(word -> word.group().chars().anyMatch(Character::isDigit) ? "" : "$0");
        if (kinds.size() >= MAX_KINDS && !kinds.containsKey(key)) {
            kinds.values().removeIf(old -> old.suppressed == 0 && now - old.suppressUntilNanos >= 0);
            key = kinds.size() >= MAX_KINDS ? "" : key;
        }
        MessageKind kind = kinds.get(key);
        if (kind != null && now - kind.suppressUntilNanos < 0) {
            kind.suppressed++;
            kind.lastText = text;
            return Optional.empty();
        }
        MessageKind fresh = new MessageKind();
        fresh.suppressUntilNanos = now + INTERVAL_NANOS;
        kinds.put(key, fresh);
        return Optional.of(
                kind == null || kind.suppressed == 0 ? text : text + " (" + kind.suppressed + " similar suppressed)");
    }

    /**
     * Returns one summary line for each distinct message whose latest repetitions were suppressed, and forgets all
     * messages.
     */
    synchronized List<String> drainSummaries() {
        List<String> summaries = kindsByLogger.values().stream()
                .flatMap(kinds -> kinds.values().stream())
                .filter(kind -> kind.suppressed > 0)
                .map(kind -> kind.suppressed + " more messages were suppressed. The last was: " + kind.lastText)
                .toList();
        kindsByLogger.clear();
        return summaries;
    }
}

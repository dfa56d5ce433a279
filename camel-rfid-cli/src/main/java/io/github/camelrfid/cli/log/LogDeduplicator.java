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
     * The number of distinct messages tracked per logger. Once this many are tracked, all other messages share one
     * entry, and so are limited to one line per minute in total.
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

    /** Returns the text to log, or empty if it is suppressed. Messages are compared by {@code comparedText}. */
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

    /** Returns a summary line for each kind of message that has unreported repetitions, and resets all counts. */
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

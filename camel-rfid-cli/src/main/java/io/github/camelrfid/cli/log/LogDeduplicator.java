package io.github.camelrfid.cli.log;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Keeps a failure that comes with every message, or every try, to one line a minute and a count. */
final class LogDeduplicator {
    private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);
    /** Past so many kinds of message from one logger, all others count as one kind. */
    private static final int MAX_KINDS = 8;
    /** Ids, counts and times, in which repeats differ. */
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

    /** The text to show, if any. */
    synchronized Optional<String> filter(String logger, String gist, String text) {
        long now = nanoClock.getAsLong();
        Map<String, MessageKind> kinds = kindsByLogger.computeIfAbsent(logger, absent -> new LinkedHashMap<>());
        String key =
                WORD.matcher(gist).replaceAll(word -> word.group().chars().anyMatch(Character::isDigit) ? "" : "$0");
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
                kind == null || kind.suppressed == 0 ? text : text + " (and " + kind.suppressed + " like it before)");
    }

    /** What has not been told yet. */
    synchronized List<String> drainSummaries() {
        List<String> rest = kindsByLogger.values().stream()
                .flatMap(kinds -> kinds.values().stream())
                .filter(kind -> kind.suppressed > 0)
                .map(kind -> kind.suppressed + " more were not shown, the last: " + kind.lastText)
                .toList();
        kindsByLogger.clear();
        return rest;
    }
}

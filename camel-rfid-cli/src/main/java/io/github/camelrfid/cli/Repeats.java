package io.github.camelrfid.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Keeps a failure that comes with every message, or every try, to one line a minute and a count. */
final class Repeats {
    private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);
    /** Past so many kinds of message from one logger, all others count as one kind. */
    private static final int MAX_KINDS = 8;
    /** Ids, counts and times, in which repeats differ. */
    private static final Pattern VARYING = Pattern.compile("[\\w-]*+");

    private static final class Kind {
        long quietUntil;
        long unshown;
        String last = "";
    }

    private final LongSupplier nanoClock;
    private final Map<String, Map<String, Kind>> loggers = new LinkedHashMap<>();

    Repeats(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /** The text to show, if any. */
    synchronized Optional<String> pass(String logger, String gist, String text) {
        long now = nanoClock.getAsLong();
        Map<String, Kind> kinds = loggers.computeIfAbsent(logger, absent -> new LinkedHashMap<>());
        String key =
                VARYING.matcher(gist).replaceAll(word -> word.group().chars().anyMatch(Character::isDigit) ? "" : "$0");
        if (kinds.size() >= MAX_KINDS && !kinds.containsKey(key)) {
            kinds.values().removeIf(old -> old.unshown == 0 && now - old.quietUntil >= 0);
            key = kinds.size() >= MAX_KINDS ? "" : key;
        }
        Kind kind = kinds.get(key);
        if (kind != null && now - kind.quietUntil < 0) {
            kind.unshown++;
            kind.last = text;
            return Optional.empty();
        }
        Kind fresh = new Kind();
        fresh.quietUntil = now + PAUSE_NANOS;
        kinds.put(key, fresh);
        return Optional.of(
                kind == null || kind.unshown == 0 ? text : text + " (and " + kind.unshown + " like it before)");
    }

    /** What has not been told yet. */
    synchronized List<String> rest() {
        List<String> rest = loggers.values().stream()
                .flatMap(kinds -> kinds.values().stream())
                .filter(kind -> kind.unshown > 0)
                .map(kind -> kind.unshown + " more were not shown, the last: " + kind.last)
                .toList();
        loggers.clear();
        return rest;
    }
}

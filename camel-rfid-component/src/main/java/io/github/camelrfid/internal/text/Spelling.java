package io.github.camelrfid.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Turns a wrong name into a message that offers the right one. */
public final class Spelling {
    private static final int MAX_LISTED = 16;
    private static final int MAX_COMPARED_CHARS = 64;

    private Spelling() {}

    /** For example: {@code Unknown source 'psuh'. Did you mean 'push'? Choose from inventory, database, push.} */
    public static String unknown(String kind, String given, Collection<String> choices) {
        StringBuilder message = new StringBuilder("Unknown " + kind + " " + Texts.quoted(given) + ".");
        boolean listed = choices.size() <= MAX_LISTED;
        choices.stream()
                .min(Comparator.comparingInt(choice -> distance(given, choice)))
                .filter(nearest -> !listed || distance(given, nearest) <= Math.max(1, nearest.length() / 2))
                .ifPresent(nearest -> message.append(" Did you mean '" + nearest + "'?"));
        if (listed) {
            message.append(choices.isEmpty() ? " There are none." : " Choose from " + String.join(", ", choices) + ".");
        }
        return message.toString();
    }

    /** The constant whose {@code toString} is the given word, in any case. */
    public static <E extends Enum<E>> E choose(String kind, String given, Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(given.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        unknown(kind, given, choices.stream().map(E::toString).toList())));
    }

    /** Levenshtein's, ignoring case. */
    private static int distance(String given, String choice) {
        String a =
                given.substring(0, Math.min(given.length(), MAX_COMPARED_CHARS)).toLowerCase(Locale.ROOT);
        String b = choice.toLowerCase(Locale.ROOT);
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}

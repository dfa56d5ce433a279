package io.github.camelrfid.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Builds "did you mean" messages for misspelled names, and parses enum constants with such messages. */
public final class NameSuggestions {
    private static final int MAX_LISTED = 16;
    private static final int MAX_COMPARED_CHARS = 64;
    private static final int MIN_SUBSTRING_CHARS = 4;

    private NameSuggestions() {}

    /**
     * Returns the error message for an unknown name, for example {@code Unknown source 'psuh'. Did you mean 'push'?
     * Choose from inventory, database, push.}
     */
    public static String unknownNameMessage(String kind, String given, Collection<String> choices) {
        StringBuilder message = new StringBuilder("Unknown " + kind + " " + TextUtils.quoted(given) + ".");
        choices.stream()
                .filter(choice -> isSimilar(given, choice))
                .min(Comparator.comparingInt(choice -> distance(given, choice)))
                .ifPresent(nearest -> message.append(" Did you mean '" + nearest + "'?"));
        if (choices.size() <= MAX_LISTED) {
            message.append(choices.isEmpty() ? " There are none." : " Choose from " + String.join(", ", choices) + ".");
        }
        return message.toString();
    }

    /**
     * Returns the constant whose {@code toString()} equals the given text, ignoring case.
     *
     * @param kind what the value is called in the error message, such as an option name
     * @throws IllegalArgumentException if no constant matches
     */
    public static <E extends Enum<E>> E parseEnum(String kind, String given, Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        return choices.stream()
                .filter(choice -> choice.toString().equalsIgnoreCase(given.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(unknownNameMessage(
                        kind, given, choices.stream().map(E::toString).toList())));
    }

    /**
     * Returns whether the given name looks like a typo of the choice, or one name contains the other. Suggesting the
     * closest of several unrelated names would mislead the user.
     */
    private static boolean isSimilar(String given, String choice) {
        String a = normalize(given);
        String b = normalize(choice);
        return distance(a, b) <= Math.max(1, b.length() / 3)
                || (Math.min(a.length(), b.length()) >= MIN_SUBSTRING_CHARS
                        && (a.contains(b) || hasWordStartingWith(choice, a)));
    }

    private static boolean hasWordStartingWith(String name, String start) {
        return IntStream.range(0, name.length())
                .filter(i -> i == 0 || Character.isUpperCase(name.charAt(i)) || !Character.isLetter(name.charAt(i - 1)))
                .anyMatch(i -> name.regionMatches(true, i, start, 0, start.length()));
    }

    private static String normalize(String name) {
        return name.substring(0, Math.min(name.length(), MAX_COMPARED_CHARS)).toLowerCase(Locale.ROOT);
    }

    /** Returns the Levenshtein distance, ignoring case. Swapping two adjacent characters counts as one edit. */
    private static int distance(String given, String choice) {
        String a = normalize(given);
        String b = normalize(choice);
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}

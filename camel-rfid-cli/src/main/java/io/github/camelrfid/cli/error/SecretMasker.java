package io.github.camelrfid.cli.error;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Masks passwords and keys in messages from libraries, which may quote a URI or a command-line argument. */
public final class SecretMasker {
    private static final String MASK = "xxxxxx";
    /**
     * Matches the words that mark an option as a password or key, including misspellings such as "pasword". A misspelt
     * option must be masked too, because the error for an unknown option quotes the whole URI.
     */
    private static final String SECRET_WORD = "(?:pas+w|pwd|sec?r|key)";

    private static final Pattern NAME = Pattern.compile(SECRET_WORD, Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_ARGUMENT =
            Pattern.compile("(" + SECRET_WORD + "\\w{0,20}=)([^&]+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_URI = Pattern.compile(
            "(" + SECRET_WORD + "\\w{0,20}=)(?:RAW[({][^)}]*[)}]|[^&\\s'\"\\]]+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_JSON =
            Pattern.compile("(" + SECRET_WORD + "\\w{0,20}\"\\s*:\\s*)(?:\"[^\"]*\"?|\\w+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern BEFORE_HOST = Pattern.compile("(?<=\\w:)[^:/@\\s]+(?=@[\\w\\[])");

    private final Map<String, String> maskedOptions = new HashMap<>();
    private final List<UnaryOperator<String>> furtherMasks = new CopyOnWriteArrayList<>();

    /**
     * Remembers the secret options in the command-line arguments, so that a value with spaces can be masked completely.
     */
    public SecretMasker(String... args) {
        for (String arg : args) {
            IN_ARGUMENT
                    .matcher(arg)
                    .results()
                    .forEach(option -> maskedOptions.put(option.group(), option.group(1) + MASK));
        }
    }

    static boolean isSecret(String name) {
        return NAME.matcher(name).find();
    }

    /** Adds a function that masks further secrets, such as those of a site file. */
    public void add(UnaryOperator<String> mask) {
        furtherMasks.add(mask);
    }

    public String mask(String message) {
        String text = message;
        for (UnaryOperator<String> mask : furtherMasks) {
            text = mask.apply(text);
        }
        for (Map.Entry<String, String> option : maskedOptions.entrySet()) {
            text = text.replace(option.getKey(), option.getValue());
        }
        text = IN_URI.matcher(text).replaceAll("$1" + MASK);
        text = IN_JSON.matcher(text).replaceAll("$1" + MASK);
        return BEFORE_HOST.matcher(text).replaceAll(MASK);
    }
}

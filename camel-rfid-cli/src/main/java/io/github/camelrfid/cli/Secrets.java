package io.github.camelrfid.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Hides passwords and keys in messages that others have made, which may quote a URI or an argument. */
final class Secrets {
    private static final String HIDDEN = "xxxxxx";
    /** Wide enough for a misspelt name: that is just when a URI gets quoted. */
    private static final String HINT = "(?:pas+w|pwd|sec?r|key)";

    private static final Pattern NAME = Pattern.compile(HINT, Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_ARGUMENT =
            Pattern.compile("(" + HINT + "\\w{0,20}=)([^&]+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_URI =
            Pattern.compile("(" + HINT + "\\w{0,20}=)(?:RAW[({][^)}]*[)}]|[^&\\s'\"\\]]+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_JSON =
            Pattern.compile("(" + HINT + "\\w{0,20}\"\\s*:\\s*)(?:\"[^\"]*\"?|\\w+)", Pattern.CASE_INSENSITIVE);
    private static final Pattern BEFORE_HOST = Pattern.compile("(?<=\\w:)[^:/@\\s]+(?=@[\\w\\[])");

    private final Map<String, String> given = new HashMap<>();

    /** The arguments tell where a value with spaces ends. */
    Secrets(String... args) {
        for (String arg : args) {
            IN_ARGUMENT.matcher(arg).results().forEach(option -> given.put(option.group(), option.group(1) + HIDDEN));
        }
    }

    static boolean isSecret(String name) {
        return NAME.matcher(name).find();
    }

    String hide(String message) {
        String text = message;
        for (Map.Entry<String, String> option : given.entrySet()) {
            text = text.replace(option.getKey(), option.getValue());
        }
        text = IN_URI.matcher(text).replaceAll("$1" + HIDDEN);
        text = IN_JSON.matcher(text).replaceAll("$1" + HIDDEN);
        return BEFORE_HOST.matcher(text).replaceAll(HIDDEN);
    }
}

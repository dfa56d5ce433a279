package io.github.camelrfid.cli.command.run;

import java.io.IOException;
import java.io.StringReader;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses a properties file that may contain Windows paths. A backslash normally starts an escape in such a file, so
 * this class keeps the backslashes in values that look like a Windows path.
 */
final class PropertiesFile {
    private static final Pattern LINE = Pattern.compile("(?m)^([ \t]*[^#!\\s][^=:\\s]*[ \t]*[=:][ \t]*)(.*)$");

    /**
     * Matches a single backslash that probably belongs to a Windows path. There are two cases:
     *
     * <ul>
     *   <li>It follows a drive letter, a leading dot or a placeholder, as in {@code C:\temp}.
     *   <li>It is followed by a letter or digit, but is not a valid escape, as in {@code data\spool}.
     * </ul>
     */
    private static final Pattern WINDOWS_PATH = Pattern.compile(
            "((?<![A-Za-z\\d])[A-Za-z]:|^\\.\\.?|\\}\\})\\\\(?![\\\\:= ]|$)|(?<!\\\\)\\\\(?![tnrf]|u\\p{XDigit}{4})\\p{Alnum}");

    private static final Pattern NAME_OF_A_PATH = Pattern.compile("(?i).*(dir|directory|folder|path|file|config)");

    private PropertiesFile() {}

    /** @throws IllegalArgumentException if a backslash is ambiguous or starts an invalid escape */
    @SuppressWarnings("UnusedException") // The command line shows the innermost message, which does not name the cause.
    static Properties parse(String text) throws IOException {
        Properties values = new Properties();
        try {
            values.load(new StringReader(LINE.matcher(text).replaceAll(PropertiesFile::keepWindowsPath)));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "A backslash before u must start an escape such as \\u00E4. Otherwise write the backslash twice");
        }
        for (String name : values.stringPropertyNames()) {
            String value = values.getProperty(name).stripTrailing();
            if (NAME_OF_A_PATH.matcher(name).matches() && value.chars().anyMatch(Character::isISOControl)) {
                throw new IllegalArgumentException("In " + name + ", a backslash starts an escape such as \\t."
                        + " In a path, write each backslash twice, or use forward slashes");
            }
            values.setProperty(name, value);
        }
        return values;
    }

    private static String keepWindowsPath(MatchResult line) {
        String value = line.group(2);
        boolean isPath = WINDOWS_PATH.matcher(value).find();
        return Matcher.quoteReplacement(line.group(1) + (isPath ? value.replace("\\", "\\\\") : value));
    }
}

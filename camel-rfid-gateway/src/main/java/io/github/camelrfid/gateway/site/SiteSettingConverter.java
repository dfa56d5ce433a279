package io.github.camelrfid.gateway.site;

import io.github.camelrfid.gateway.site.SiteFileValue.Empty;
import io.github.camelrfid.gateway.site.SiteFileValue.Mapping;
import io.github.camelrfid.gateway.site.SiteFileValue.Scalar;
import io.github.camelrfid.gateway.site.SiteFileValue.Sequence;
import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts the settings of a site file to typed values. It replaces placeholders, resolves paths, and collects secrets.
 *
 * @param directory the directory of the site file
 */
record SiteSettingConverter(Path directory, Map<String, String> environment, SiteFileSecrets secrets) {
    static final List<String> TLS_KEYS = List.of("ca", "certificate", "key");

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}]*)}}");
    private static final Pattern SHELL_VARIABLE = Pattern.compile("\\$\\{[A-Z][A-Z0-9_]*}");
    private static final Pattern WINDOWS_ROOT = Pattern.compile("/?[A-Za-z]:[\\\\/]|\\\\\\\\");
    private static final int MAX_VALUE_CHARS = 16_384;

    /** Runs a conversion, and reports its {@link IllegalArgumentException} as a mistake in the given line. */
    static <T> T atLine(int line, Supplier<T> conversion) {
        try {
            return conversion.get();
        } catch (SiteFileException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw new SiteFileException(line, String.valueOf(e.getMessage()));
        }
    }

    /** Returns the entries of a setting whose value is a YAML map. A setting without a value has no entries. */
    static Map<String, Setting> mapping(@Nullable Setting setting) {
        if (setting == null || setting.value() instanceof Empty) {
            return Map.of();
        }
        if (setting.value() instanceof Mapping mapping) {
            return mapping.settings();
        }
        throw new SiteFileException(
                setting.line(),
                setting.key() + " must be a map. Write each entry on a line of its own as 'name: value', with a"
                        + " space after the colon and no dash before the name");
    }

    /**
     * Returns the entries of a setting whose value is a YAML map, and refuses any entry whose key is not in
     * {@code keys}.
     */
    static Map<String, Setting> mapping(@Nullable Setting setting, List<String> keys) {
        Map<String, Setting> settings = mapping(setting);
        for (Setting each : settings.values()) {
            if (!keys.contains(each.key())) {
                // In the error message, cut the unknown key at a colon or an equals sign, because a password could
                // follow.
                String key = each.key().split("[:=]", 2)[0];
                throw new SiteFileException(
                        each.line(),
                        keys.contains(key)
                                ? "Write a colon and a space after " + key
                                : NameSuggestions.unknownNameMessage("key", key, keys));
            }
        }
        return settings;
    }

    /**
     * Returns the keys and values that configure one reader or output. The short form {@code name: URI} is treated like
     * a map with the single key {@code uri}.
     */
    static Map<String, Setting> entry(Setting entry, String exampleUri) {
        Map<String, Setting> settings = entry.value() instanceof Scalar
                ? Map.of("uri", new Setting("uri", entry.value(), entry.line()))
                : mapping(entry);
        if (!settings.containsKey("uri")) {
            throw new SiteFileException(
                    entry.line(), TextUtils.quoted(entry.key()) + " has no uri. Add one, such as " + exampleUri);
        }
        return settings;
    }

    String text(Setting setting) {
        return replacePlaceholders(setting, false);
    }

    @Nullable
    String optionalText(@Nullable Setting setting) {
        return setting == null ? null : text(setting);
    }

    @Nullable
    String secret(@Nullable Setting setting) {
        if (setting != null
                && setting.value() instanceof Scalar scalar
                && SHELL_VARIABLE.matcher(scalar.text()).matches()) {
            throw new SiteFileException(setting.line(), "The gateway does not replace ${NAME}. Write '{{env:NAME}}'");
        }
        String value = optionalText(setting);
        if (value != null) {
            secrets.add(value);
        }
        return value;
    }

    /**
     * Returns a setting's value as a URI, with placeholders such as {@code {{env:NAME}}} replaced. If a placeholder is
     * in the URI's query, user name or password, its value is percent-encoded, and so may contain any character.
     */
    String uri(Setting setting) {
        return replacePlaceholders(setting, true).strip();
    }

    /** Returns the items of a list, or of comma-separated text. */
    List<String> list(@Nullable Setting setting) {
        if (setting == null) {
            return List.of();
        }
        if (setting.value() instanceof Sequence list) {
            return list.items().stream()
                    .map(item -> text(new Setting(setting.key(), item, item.line())))
                    .toList();
        }
        return Stream.of(text(setting).split(",", -1)).map(String::strip).toList();
    }

    int number(@Nullable Setting setting, int min, int max, int absent) {
        if (setting == null) {
            return absent;
        }
        String text = text(setting).strip().replaceFirst("\\.0$", "");
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < min || Integer.parseInt(text) > max) {
            throw new SiteFileException(
                    setting.line(),
                    setting.key() + " must be a whole number from " + min + " to " + max + ", not "
                            + TextUtils.quoted(text));
        }
        return Integer.parseInt(text);
    }

    Path path(Setting setting) {
        return atLine(setting.line(), () -> path(text(setting)));
    }

    /** Resolves a path against the site file's directory. A backslash separates names on every system. */
    Path path(String text) {
        boolean windowsRoot = WINDOWS_ROOT.matcher(text).lookingAt();
        if (windowsRoot && File.separatorChar != '\\') {
            throw new IllegalArgumentException(TextUtils.quoted(text) + " is a Windows path, but this system is not"
                    + " Windows. Write a path of this system, or one that is relative to the site file");
        }
        if (text.isBlank() || text.equals("~") || text.startsWith("~/")) {
            throw new IllegalArgumentException("The path is empty or begins with ~. Write the full path");
        }
        try {
            return directory
                    .resolve((windowsRoot ? text.replaceFirst("^/", "") : text).replace('\\', '/'))
                    .normalize();
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(text) + " is not a valid path: " + e.getReason() + ". Choose another name", e);
        }
    }

    /** Returns the TLS settings of a reader or an output, after checking that their files can be used. */
    @Nullable
    TlsSettings tls(@Nullable Setting setting) {
        if (setting == null) {
            return null;
        }
        if (setting.value() instanceof Scalar || setting.value() instanceof Empty) {
            String text = text(setting);
            if (!text.matches("(?i)true|false")) {
                throw new SiteFileException(
                        setting.line(), "tls must be true, false, or a map with ca, certificate and key");
            }
            return Boolean.parseBoolean(text) ? TlsSettings.SYSTEM : null;
        }
        Map<String, Path> files = new HashMap<>();
        mapping(setting, TLS_KEYS).forEach((key, file) -> files.put(key, path(file)));
        if (files.containsKey("certificate") != files.containsKey("key")) {
            throw new SiteFileException(setting.line(), "tls has only one of certificate and key. Add the other");
        }
        TlsSettings tls = new TlsSettings(files.get("ca"), files.get("certificate"), files.get("key"));
        atLine(setting.line(), tls::toSslContextParameters);
        return tls;
    }

    private String replacePlaceholders(Setting setting, boolean isUri) {
        if (!(setting.value() instanceof Scalar scalar) || scalar.text().isBlank()) {
            throw new SiteFileException(
                    setting.line(),
                    setting.key() + " needs a single value. Put a value that begins with #, & or [ in quotes");
        }
        String text = scalar.text();
        requireShort(text.length(), setting);
        StringBuilder result = new StringBuilder();
        Matcher placeholder = PLACEHOLDER.matcher(text);
        while (placeholder.find()) {
            String value =
                    atLine(setting.line(), () -> lookUp(placeholder.group(1).strip()));
            String before = text.substring(0, placeholder.start());
            boolean encode = isUri
                    && !before.matches(".*RAW[({]")
                    && (before.contains("?")
                            || (before.contains("//")
                                    && PLACEHOLDER
                                            .matcher(text.substring(placeholder.end()))
                                            .replaceAll("")
                                            .matches("[^/?]*@.*")));
            placeholder.appendReplacement(result, Matcher.quoteReplacement(encode ? UriEncoding.encode(value) : value));
            requireShort(result.length(), setting);
        }
        return placeholder.appendTail(result).toString();
    }

    private static void requireShort(int length, Setting setting) {
        if (length > MAX_VALUE_CHARS) {
            throw new SiteFileException(
                    setting.line(), setting.key() + " is longer than " + MAX_VALUE_CHARS + " characters. Shorten it");
        }
    }

    private String lookUp(String placeholder) {
        String[] parts = placeholder.split(":", 2);
        if (parts.length < 2 || !(parts[0].equals("env") || parts[0].equals("file"))) {
            throw new IllegalArgumentException("The placeholder is unknown. Write {{env:NAME}} or {{file:PATH}}"
                    + (TopicTemplate.NAMES.contains(placeholder) ? ", or {" + placeholder + "} in an MQTT topic" : ""));
        }
        String source;
        String value;
        if (parts[0].equals("file")) {
            Path file = path(parts[1]);
            source = "The file " + file;
            value = TextFiles.read(file).strip();
        } else {
            String[] nameAndDefault = parts[1].split(":", 2);
            source = "The environment variable " + TextUtils.quoted(nameAndDefault[0]);
            value = environment.getOrDefault(nameAndDefault[0], "");
            if (value.isEmpty() && nameAndDefault.length == 2) {
                return nameAndDefault[1];
            }
        }
        if (value.isEmpty() || value.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    source + (value.isEmpty() ? " is not set or is empty" : " has several lines or a control character")
                            + ". Give it one line of text");
        }
        secrets.add(value);
        return value;
    }
}

package io.github.camelrfid.gateway.site;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.gateway.site.SiteFileValue.Sequence;
import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Parses the sections {@code readers} and {@code defaults} of the site file. */
record ReadersSectionParser(SiteSettingConverter values) {
    static final int MAX_READERS = 2000;

    private static final int MAX_OPTIONS = 100;
    private static final int MAX_NAME_CHARS = 100;
    private static final String EXAMPLE = "rfid:mm:tcp:192.168.1.20";
    private static final String KEPT_IN_DATA_DIRECTORY = "The gateway keeps events and presence in its dataDirectory";

    /**
     * The endpoint options that a site file must not set, because the gateway manages them. Each value is the hint that
     * the error message gives for that option.
     */
    static final Map<String, String> RESERVED = Map.of(
            "readerName", "A reader's key is its name",
            "presenceDirectory", KEPT_IN_DATA_DIRECTORY,
            "spoolDirectory", KEPT_IN_DATA_DIRECTORY,
            "spoolMaxMegabytes", "Each output has the setting maxBacklogMegabytes",
            "batchSize", "Each output has the setting batchSize",
            "batchInterval", "The gateway sends events without delay",
            "sslContextParameters", "A reader has the setting tls");

    /** The options that must be equal for all readers that track the presence of tags together (a presence group). */
    private static final List<String> GROUP_RULES =
            List.of("arriveAfterReads", "departAfter", "maxDepartAfter", "moveMarginDb", "maxTags", "identifyBy");

    List<EndpointOption> parseDefaults(@Nullable Setting defaults) {
        List<EndpointOption> options = new ArrayList<>();
        SiteSettingConverter.mapping(defaults).values().forEach(setting -> add(options, setting));
        return options;
    }

    List<ReaderSettings> parse(@Nullable Setting section) {
        List<ReaderSettings> readers = new ArrayList<>();
        for (Setting entry : SiteSettingConverter.mapping(section).values()) {
            if (readers.size() == MAX_READERS) {
                throw new SiteFileException(
                        entry.line(), "A site can have at most " + MAX_READERS + " readers. Use a second gateway");
            }
            readers.add(parseReader(entry));
        }
        return readers;
    }

    private ReaderSettings parseReader(Setting entry) {
        String name = entry.key();

        if (name.isBlank()
                || name.length() > MAX_NAME_CHARS
                || !name.equals(TextUtils.printable(name).strip())) {
            throw new SiteFileException(
                    entry.line(),
                    "A reader's name must have 1 to " + MAX_NAME_CHARS
                            + " printable characters, with no space at either end. Rename the reader");
        }
        Map<String, Setting> settings = new LinkedHashMap<>(SiteSettingConverter.entry(entry, EXAMPLE));
        Setting uri = requireNonNull(settings.remove("uri"));
        String[] pathAndQuery = values.uri(uri).split("\\?", 2);
        if (!pathAndQuery[0].matches("rfid:/*\\w.*") || pathAndQuery[0].matches(".*(@|\\{\\{).*")) {
            throw new SiteFileException(
                    uri.line(),
                    "A reader's URI is rfid:PROTOCOL:TRANSPORT:ADDRESS, such as " + EXAMPLE
                            + ". 'rfid probe ADDRESS' finds it");
        }
        List<EndpointOption> options = new ArrayList<>();
        SiteSettingConverter.atLine(
                        uri.line(), () -> UriEncoding.parseQuery(pathAndQuery.length < 2 ? null : pathAndQuery[1]))
                .forEach(each -> add(options, new EndpointOption(each.getKey(), each.getValue(), uri.line())));
        TlsSettings tls = values.tls(settings.remove("tls"));
        settings.values().forEach(setting -> add(options, setting));
        return new ReaderSettings(name, pathAndQuery[0], options, tls, uri.line());
    }

    private void add(List<EndpointOption> options, Setting setting) {
        String value;
        if (setting.value() instanceof SiteFileValue.Mapping && setting.key().equals("zones")) {
            value = SiteSettingConverter.mapping(setting).values().stream()
                    .map(zone -> zone.key() + ":" + values.text(zone))
                    .collect(Collectors.joining(","));
        } else {
            value = setting.value() instanceof Sequence ? String.join(",", values.list(setting)) : values.text(setting);
        }
        add(options, new EndpointOption(setting.key(), value, setting.line()));
    }

    private void add(List<EndpointOption> options, EndpointOption option) {
        values.secrets().addIfSecret(option.name(), option.value());
        if (!option.name().matches("[A-Za-z][\\w-]{0,63}")) {
            throw new SiteFileException(
                    option.line(), "An option's name is malformed. Write name=value in a URI, or 'name: value'");
        }
        if (option.value().chars().anyMatch(Character::isISOControl)) {
            throw new SiteFileException(
                    option.line(), option.name() + " has a control character. Remove the character");
        }
        if (options.size() == MAX_OPTIONS) {
            throw new SiteFileException(
                    option.line(), "A reader can have at most " + MAX_OPTIONS + " options. Remove some");
        }
        RESERVED.forEach((name, explanation) -> {
            if (option.hasName(name)) {
                throw new SiteFileException(option.line(), "Remove the option " + name + ". " + explanation);
            }
        });
        if (options.stream().anyMatch(earlier -> earlier.hasName(option.name()))) {
            throw new SiteFileException(option.line(), "The option " + option.name() + " is set twice. Remove one");
        }
        options.add(option.hasName("config") ? withAbsolutePath(option) : option);
    }

    private EndpointOption withAbsolutePath(EndpointOption option) {
        Path file = SiteSettingConverter.atLine(
                option.line(), () -> values.path(option.value().replaceFirst("^file:", "")));
        return new EndpointOption(option.name(), file.toString(), option.line());
    }

    /**
     * Checks that all readers of a presence group have the same rules, such as {@code departAfter}. The component
     * checks this too, but only when the routes start.
     */
    static void checkPresenceGroup(SiteConfiguration site) {
        Map<String, ReaderSettings> firstByGroup = new HashMap<>();
        for (ReaderSettings reader : site.readers()) {
            Optional<EndpointOption> group = site.option(reader, "presenceGroup");
            boolean presence = site.hasOption(reader, "emit", "presence");
            if (presence && group.isPresent()) {
                throw new SiteFileException(
                        group.get().line(), "Remove the option presenceGroup. A site's readers form one group");
            }
            if (presence || site.hasOption(reader, "emit", "passages")) {
                String key = presence + group.map(EndpointOption::value).orElse("");
                checkSameRules(site, firstByGroup.computeIfAbsent(key, unused -> reader), reader);
            }
        }
    }

    private static void checkSameRules(SiteConfiguration site, ReaderSettings first, ReaderSettings reader) {
        for (String rule : GROUP_RULES) {
            Optional<EndpointOption> own = site.option(reader, rule);
            Optional<EndpointOption> other = site.option(first, rule);
            if (!own.map(EndpointOption::value).equals(other.map(EndpointOption::value))) {
                throw new SiteFileException(
                        own.filter(reader.options()::contains)
                                .or(() -> other)
                                .orElseThrow()
                                .line(),
                        "The readers " + TextUtils.quoted(first.name()) + " and " + TextUtils.quoted(reader.name())
                                + " track tags together, but differ in " + rule + ". Set it once, under defaults");
            }
        }
    }
}

package io.github.camelrfid.gateway.site;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.gateway.site.SiteFileValue.Setting;
import io.github.camelrfid.internal.format.EpcisWriter;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.time.Clock;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses the section {@code outputs} of the site file. */
record OutputsSectionParser(SiteSettingConverter values) {
    static final int MAX_OUTPUTS = 32;

    /**
     * The pattern for an output's name. The name is also used for a directory and for files, so it may contain only
     * characters that every file system accepts.
     */
    static final String NAME = "[A-Za-z0-9][A-Za-z0-9_-]{0,63}";

    static final List<String> FORMATS = List.of("json", "epcis", "cloudevents");

    private static final List<String> EPCIS_KEYS = List.of("readPoint", "bizStep", "disposition");
    private static final List<String> COMMON_KEYS = List.of(
            "uri", "format", "events", "batchSize", "maxBacklogMegabytes", "readPoint", "bizStep", "disposition");
    private static final Set<EventType> PRESENCE = Set.of(EventType.ARRIVED, EventType.MOVED, EventType.DEPARTED);
    private static final Set<EventType> WITHOUT_TAGS = Set.of(EventType.LINK_UP, EventType.LINK_DOWN, EventType.INPUT);

    private static final int DEFAULT_BATCH_SIZE = 500;

    /**
     * The default number of events in one webhook request. It keeps a request below 100 kB, which is the default limit
     * of common web frameworks.
     */
    private static final int DEFAULT_WEBHOOK_BATCH_SIZE = 100;

    private static final int MAX_BATCH_SIZE = 5000;
    private static final int DEFAULT_BACKLOG_MEGABYTES = 1024;

    /** Returns the keys that the entry of an output with this URI may have. */
    static List<String> keysFor(OutputUri uri) {
        return Stream.concat(COMMON_KEYS.stream(), uri.furtherKeys().stream()).toList();
    }

    List<OutputSettings> parse(@Nullable Setting section) {
        Map<String, OutputSettings> outputs = new LinkedHashMap<>();
        for (Setting entry : SiteSettingConverter.mapping(section).values()) {
            String lowerCase = entry.key().toLowerCase(Locale.ROOT);
            if (!entry.key().matches(NAME) || outputs.containsKey(lowerCase)) {
                throw new SiteFileException(
                        entry.line(),
                        "An output's name also names its directory. Use up to 64 ASCII letters, digits, - and _, and"
                                + " a name that differs from the others in more than case");
            }
            if (outputs.size() == MAX_OUTPUTS) {
                throw new SiteFileException(
                        entry.line(), "A site can have at most " + MAX_OUTPUTS + " outputs. Remove one");
            }
            outputs.put(lowerCase, parseOutput(entry));
        }
        return List.copyOf(outputs.values());
    }

    private OutputSettings parseOutput(Setting entry) {
        Map<String, Setting> settings = SiteSettingConverter.entry(entry, "https://erp.example/rfid");
        Setting uriSetting = requireNonNull(settings.get("uri"));
        OutputUri uri =
                SiteSettingConverter.atLine(uriSetting.line(), () -> OutputUri.parse(values.uri(uriSetting), values));
        if (entry.value() instanceof SiteFileValue.Mapping) {
            SiteSettingConverter.mapping(entry, keysFor(uri));
        }
        OutputDestination destination =
                SiteSettingConverter.atLine(uriSetting.line(), () -> uri.toDestination(settings));
        EventFormat format = parseFormat(settings);
        OutputSettings output = new OutputSettings(
                entry.key(),
                destination,
                format,
                parseEvents(settings.get("events"), destination, format),
                parseHeaders(settings.get("headers")),
                settings.containsKey("user") ? values.optionalText(settings.get("user")) : uri.user(),
                settings.containsKey("password") ? values.secret(settings.get("password")) : uri.password(),
                values.secret(settings.get("token")),
                values.tls(settings.get("tls")),
                values.number(
                        settings.get("batchSize"),
                        1,
                        MAX_BATCH_SIZE,
                        destination instanceof OutputDestination.Webhook
                                ? DEFAULT_WEBHOOK_BATCH_SIZE
                                : DEFAULT_BATCH_SIZE),
                values.number(settings.get("maxBacklogMegabytes"), 1, 1 << 20, DEFAULT_BACKLOG_MEGABYTES));
        if (output.tls() != null && uri.scheme().matches("http|mqtt")) {
            throw new SiteFileException(
                    uriSetting.line(), "The output has tls, so its URI must begin with " + uri.scheme() + "s://");
        }
        checkCredentials(output, settings.getOrDefault("password", uriSetting).line());
        return output;
    }

    private static void checkCredentials(OutputSettings output, int line) {
        if (output.password() != null && output.user() == null) {
            throw new SiteFileException(line, "The output has a password but no user. Add the setting user");
        }
        if (output.destination() instanceof OutputDestination.Kafka
                && output.user() != null
                && output.password() == null) {
            throw new SiteFileException(line, "The output has a user but no password. Add the setting password");
        }
        boolean header = output.headers().keySet().stream().anyMatch("Authorization"::equalsIgnoreCase);
        if (output.destination() instanceof OutputDestination.Webhook
                && Stream.of(header, output.user() != null, output.token() != null)
                                .filter(isSet -> isSet)
                                .count()
                        > 1) {
            throw new SiteFileException(line, "Keep only one of user, token and the header Authorization");
        }
    }

    private EventFormat parseFormat(Map<String, Setting> settings) {
        Setting setting = settings.get("format");
        String name = setting == null ? "json" : values.text(setting).toLowerCase(Locale.ROOT);
        if (setting != null && !FORMATS.contains(name)) {
            throw new SiteFileException(setting.line(), NameSuggestions.unknownNameMessage("format", name, FORMATS));
        }
        EventFormat format = name.equals("json") ? new EventFormat.PlainJson() : new EventFormat.CloudEvents();
        Map<String, String> epcis = new HashMap<>();
        for (Setting each : settings.values()) {
            if (EPCIS_KEYS.contains(each.key())) {
                if (!name.equals("epcis")) {
                    throw new SiteFileException(
                            each.line(), each.key() + " applies only to EPCIS. Add 'format: epcis'");
                }
                epcis.put(each.key(), values.text(each));
                // Validate the EPCIS settings collected so far, so that an error names the line of the setting just
                // added.
                SiteSettingConverter.atLine(each.line(), () -> epcisFormat(epcis));
            }
        }
        return name.equals("epcis") ? epcisFormat(epcis) : format;
    }

    private static EventFormat epcisFormat(Map<String, String> settings) {
        return new EventFormat.Epcis(
                new EpcisWriter(settings.get("readPoint"), settings.get("bizStep"), settings.get("disposition")),
                Clock.systemUTC());
    }

    private Set<EventType> parseEvents(@Nullable Setting setting, OutputDestination destination, EventFormat format) {
        boolean epcis = format instanceof EventFormat.Epcis;
        if (setting == null) {
            Set<EventType> all = EnumSet.allOf(EventType.class);
            all.removeIf(type -> epcis && WITHOUT_TAGS.contains(type));
            return all;
        }
        Set<EventType> types = EnumSet.noneOf(EventType.class);
        for (String name : values.list(setting)) {
            types.add(SiteSettingConverter.atLine(
                    setting.line(), () -> NameSuggestions.parseEnum("event type", name, EventType.class)));
        }
        if (types.isEmpty()) {
            throw new SiteFileException(
                    setting.line(), "events is empty. Name a type, or remove it to send all events");
        }
        if (epcis && !Collections.disjoint(types, WITHOUT_TAGS)) {
            throw new SiteFileException(setting.line(), "EPCIS describes only tags. Remove linkUp, linkDown and input");
        }
        if (destination instanceof OutputDestination.Database
                && !Collections.disjoint(types, PRESENCE)
                && !types.containsAll(PRESENCE)) {
            throw new SiteFileException(
                    setting.line(), "The table of present tags needs arrived, moved and departed. List all three");
        }
        return types;
    }

    private Map<String, String> parseHeaders(@Nullable Setting section) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Setting header : SiteSettingConverter.mapping(section).values()) {
            String value = values.text(header);
            values.secrets().addIfSecret(header.key(), value);
            if (!header.key().matches("[\\w.-]{1,100}") || !value.matches("[ -~]*")) {
                throw new SiteFileException(
                        header.line(), "Use letters, digits and dashes in a header's name, and ASCII in its value");
            }
            if (header.key().matches("(?i)Content-Length|Transfer-Encoding|Connection|Host")) {
                throw new SiteFileException(header.line(), "The gateway sets " + header.key() + " itself. Remove it");
            }
            if (headers.put(header.key(), value) != null) {
                throw new SiteFileException(header.line(), "The header " + header.key() + " is set twice. Remove one");
            }
        }
        return Collections.unmodifiableMap(headers);
    }
}

package io.github.camelrfid.cli.command.track;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Assigns reads to zones, as {@code --zones} and {@code --zone} say. */
final class ZoneMap {
    private static final Pattern ITEM = Pattern.compile("(?:(.+?)/)??(\\d{1,5}|\\*) *: *(.+)");

    /** Detects a missing comma in {@code --zones}: matches a second {@code antenna:zone} pair inside a zone's name. */
    private static final Pattern FURTHER_ITEM = Pattern.compile("[;|\\s](?:[^;|\\s]+/)?(?:\\d{1,5}|\\*) ?:");

    /**
     * The reader and antenna that one item of {@code --zones} names. A null reader means every reader, and a null
     * antenna means every antenna.
     */
    private record Place(@Nullable String reader, @Nullable Integer antenna) {}

    private final Map<Place, String> zones = new HashMap<>();
    private final @Nullable String defaultZone;

    ZoneMap(List<String> items, @Nullable String defaultZone) {
        if (defaultZone != null && defaultZone.isBlank()) {
            throw CliException.usageError("--zone must not be empty");
        }
        this.defaultZone = defaultZone == null ? null : defaultZone.strip();
        items.stream().map(String::strip).filter(item -> !item.isEmpty()).forEach(this::add);
    }

    private void add(String item) {
        Matcher parts = ITEM.matcher(item);
        if (!parts.matches() || item.startsWith("*")) {
            throw CliException.usageError("In --zones, " + TextUtils.quoted(item)
                    + " is not in the form antenna:zone or reader/antenna:zone. Write --zones 1:dock,2:shelf");
        }
        if (FURTHER_ITEM.matcher(parts.group(3)).find()) {
            throw CliException.usageError("In --zones, " + TextUtils.quoted(item)
                    + " has several antennas. Separate the items with commas, as in --zones 1:dock,2:shelf");
        }
        Integer antenna = parts.group(2).equals("*") ? null : Integer.valueOf(parts.group(2));
        if (zones.put(new Place(parts.group(1), antenna), parts.group(3)) != null) {
            throw CliException.usageError("In --zones, the antenna of " + TextUtils.quoted(item) + " is listed twice");
        }
    }

    /** Returns the zones that {@code --zones} names. */
    Collection<String> listedZones() {
        return zones.values();
    }

    String zoneOf(String reader, @Nullable Integer antenna) {
        return requireNonNullElse(listedZoneOf(reader, antenna), requireNonNullElse(defaultZone, reader));
    }

    /** Returns true if {@code --zones} is given, but neither it nor {@code --zone} assigns a zone to this antenna. */
    boolean isOmitted(String reader, @Nullable Integer antenna) {
        return !zones.isEmpty() && defaultZone == null && listedZoneOf(reader, antenna) == null;
    }

    private @Nullable String listedZoneOf(String reader, @Nullable Integer antenna) {
        String zone = zones.get(new Place(reader, antenna));
        if (zone == null) {
            zone = zones.get(new Place(reader, null));
        }
        return zone == null ? zones.get(new Place(null, antenna)) : zone;
    }
}

package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The validated presence options of an endpoint.
 *
 * @param group the {@code presenceGroup}, or null to give the endpoint a tracker of its own
 * @param zone the zone of the endpoint's readers, or null to use each reader's name
 * @param zones the zones of individual antennas, by antenna number
 * @param pollDelay the configured delay between polls, or null if the readers push
 * @param readsDatabase whether each poll fetches and removes stored reads from the reader's memory
 *     ({@code source=database})
 * @param directory the absolute path of the {@code presenceDirectory}, or null to keep the tags in memory only
 * @param groupOptions the values, by option name, that must be the same on all endpoints of a group
 */
public record PresenceSpec(
        @Nullable String group,
        PresenceRules rules,
        @Nullable String zone,
        Map<Integer, String> zones,
        @Nullable Duration pollDelay,
        boolean readsDatabase,
        @Nullable Path directory,
        Map<String, String> groupOptions) {
    /** Returns the zones that the options {@code zone} and {@code zones} name. */
    public Set<String> namedZones() {
        Set<String> names = new HashSet<>(zones.values());
        if (zone != null) {
            names.add(zone);
        }
        return names;
    }

    /** Returns how messages name the endpoint's group. */
    String describeGroup() {
        return group == null ? "endpoint" : "presenceGroup " + TextUtils.quoted(group);
    }
}

package io.github.camelrfid.internal.presence;

import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The validated presence options of an endpoint.
 *
 * @param group the {@code presenceGroup}, or null to give the endpoint a tracker of its own
 * @param zone the zone of the endpoint's readers, or null to use each reader's name
 * @param zones the zones of individual antennas, by antenna number
 * @param pollDelay the configured delay between polls, or null if the readers push
 */
public record PresenceSpec(
        @Nullable String group,
        PresenceRules rules,
        @Nullable String zone,
        Map<Integer, String> zones,
        @Nullable Duration pollDelay) {}

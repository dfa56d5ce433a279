package io.github.camelrfid.internal.presence;

import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that an endpoint says about presence, checked.
 *
 * @param group null gives the endpoint a tracker of its own
 * @param zone where its readers stand; null is each reader's name
 * @param zones where single antennas stand
 * @param pollDelay the planned wait between rounds; null if it does not poll
 */
public record PresenceSpec(
        @Nullable String group,
        PresenceRules rules,
        @Nullable String zone,
        Map<Integer, String> zones,
        @Nullable Duration pollDelay) {}

package io.github.camelrfid.examples.streams;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.Map;

/**
 * What all instances must agree on.
 *
 * @param zones by reader. One that is not listed is a zone of its own name
 * @param maxWait how long events wait for a gateway that has fallen silent or behind
 * @param partitions among how many tasks the tags are shared
 */
record SiteRules(
        String roundsTopic,
        String presenceTopic,
        PresenceRules presence,
        Map<String, String> zones,
        Duration maxWait,
        int partitions) {
    String zoneOf(TagEvent read) {
        return zones.getOrDefault(read.reader(), read.reader());
    }
}

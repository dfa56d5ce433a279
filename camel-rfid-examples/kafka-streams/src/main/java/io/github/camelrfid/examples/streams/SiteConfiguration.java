package io.github.camelrfid.examples.streams;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.Map;

/**
 * The settings that must be the same on all Kafka Streams instances.
 *
 * @param zones the zone of each reader; an unlisted reader gets a zone with the reader's name
 * @param maxWait the longest time to hold presence events back while waiting for the inventory rounds of a gateway that
 *     is silent or lags behind
 * @param partitions the number of tasks across which the tags are distributed
 */
record SiteConfiguration(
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

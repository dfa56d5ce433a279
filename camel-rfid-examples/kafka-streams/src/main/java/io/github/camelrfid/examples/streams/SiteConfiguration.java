package io.github.camelrfid.examples.streams;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.Map;

/**
 * The settings that must be the same on all Kafka Streams instances.
 *
 * @param zones the zone of each reader; an unlisted reader gets a zone with the reader's name
 * @param maxWait how long presence events are delayed at most while a gateway's inventory rounds are missing, because
 *     that gateway is silent or has a backlog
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

package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The validated read filter options of an endpoint. A filter that is null or empty accepts every read.
 *
 * @param repeatAfter the minimum time between two reports of a tag; zero reports every read
 * @param identifyByTid whether tags that share an EPC are told apart by their TID
 */
public record ReadFilterSpec(
        Set<Integer> antennas,
        @Nullable Integer minRssiDbm,
        @Nullable IdPatterns ids,
        Duration repeatAfter,
        boolean identifyByTid) {
    public ReadFilterSpec {
        if (minRssiDbm != null && (minRssiDbm < Byte.MIN_VALUE || minRssiDbm > 0)) {
            throw new IllegalArgumentException("minRssi is in dBm, from -128 to 0, not " + minRssiDbm + ". Try -70");
        }
        if (repeatAfter.isNegative() || repeatAfter.toDays() > 365) {
            throw new IllegalArgumentException(
                    "repeatAfter must be from 0 to 365 days, not " + TextUtils.format(repeatAfter));
        }
    }

    /**
     * Returns whether the read passes {@code antennas}, {@code minRssi} and {@code ids}. A read that has no antenna
     * number passes {@code antennas}, and a read that has no RSSI passes {@code minRssi}.
     */
    public boolean accepts(TagRead read) {
        Integer antenna = read.antenna();
        Integer rssiDbm = read.rssiDbm();
        return (antennas.isEmpty() || antenna == null || antennas.contains(antenna))
                && (minRssiDbm == null || rssiDbm == null || rssiDbm >= minRssiDbm)
                && (ids == null || ids.matches(read));
    }
}

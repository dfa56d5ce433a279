package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options that apply with {@code emit=presence}. */
public record PresenceOptions(
        @Nullable String zone,
        @Nullable String zones,
        @Nullable String presenceGroup,
        int arriveAfterReads,
        Duration departAfter,
        double moveMarginDb,
        int maxTags) {
    static final List<String> NAMES =
            List.of("zone", "zones", "presenceGroup", "arriveAfterReads", "departAfter", "moveMarginDb", "maxTags");

    /** @param pollDelay the delay between polls, or null if the consumer does not poll */
    PresenceSpec toSpec(ProtocolProfile profile, ExplicitOptions explicit, @Nullable Duration pollDelay) {
        explicit.reject(
                List.of("repeatAfter"),
                "cannot be combined with emit=presence, which needs every read and reports each tag once anyway");
        if (!profile.reportsSignal()) {
            explicit.reject(
                    List.of("zones"),
                    "names antennas, which readers of the protocol " + profile.name() + " do not report. Use zone");
        }
        return new PresenceSpec(
                OptionValidator.stripName("presenceGroup", presenceGroup),
                PresenceRules.DEFAULT
                        .withArriveAfterReads(arriveAfterReads)
                        .withDepartAfter(departAfter)
                        .withMoveMarginDb(moveMarginDb)
                        .withMaxTags(maxTags),
                OptionValidator.stripName("zone", zone),
                profile.reportsSignal() ? parseZones() : Map.of(),
                pollDelay);
    }

    private Map<Integer, String> parseZones() {
        Map<Integer, String> byAntenna = new HashMap<>();
        for (String item : OptionValidator.splitList(zones)) {
            String[] parts = item.split(":", 2);
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new IllegalArgumentException("In zones, " + TextUtils.quoted(item)
                        + " is not in the form antenna:zone. Write zones=1:dock,2:shelf");
            }
            int antenna = FilterOptions.parseAntenna("zones", parts[0].strip());
            if (byAntenna.put(antenna, parts[1].strip()) != null) {
                throw new IllegalArgumentException("In zones, antenna " + antenna + " is listed twice");
            }
        }
        return Map.copyOf(byAntenna);
    }
}

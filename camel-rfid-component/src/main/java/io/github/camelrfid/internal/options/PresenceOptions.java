package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.camel.consumer.EmitMode;
import io.github.camelrfid.internal.delivery.filter.FilterSpec;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options that apply with {@code emit=presence} and {@code emit=passages}. A rule is null unless it was set, on the
 * endpoint or on the component.
 */
public record PresenceOptions(
        @Nullable String zone,
        @Nullable String zones,
        @Nullable String presenceGroup,
        @Nullable Integer arriveAfterReads,
        @Nullable Duration departAfter,
        @Nullable Duration maxDepartAfter,
        @Nullable Double moveMarginDb,
        int maxTags,
        @Nullable String presenceDirectory) {
    private static final List<String> NAMES = List.of(
            "zone",
            "zones",
            "presenceGroup",
            "arriveAfterReads",
            "departAfter",
            "maxDepartAfter",
            "moveMarginDb",
            "maxTags",
            "presenceDirectory");

    /**
     * Returns null if the endpoint tracks no tags.
     *
     * @param pollDelay the delay between polls, or null if the consumer does not poll
     */
    @Nullable
    PresenceSpec toSpec(
            ReaderSpec<?> readers,
            EmitMode emit,
            FilterSpec filter,
            ExplicitOptions explicit,
            @Nullable Duration pollDelay) {
        if (!emit.tracksTags()) {
            explicit.reject(NAMES, "applies only with emit=presence");
            return null;
        }
        ProtocolProfile profile = readers.protocol().profile();
        explicit.reject(
                List.of("repeatAfter"),
                "cannot be combined with emit=" + emit + ", which needs every read and reports each tag once anyway");
        if (!profile.reportsSignal()) {
            explicit.reject(
                    List.of("zones"),
                    "names antennas, which readers of the protocol " + profile.name() + " do not report. Use zone");
        }
        return new PresenceSpec(
                OptionValidator.stripName("presenceGroup", presenceGroup),
                toRules(),
                OptionValidator.stripName("zone", zone),
                profile.reportsSignal() ? parseZones() : Map.of(),
                pollDelay);
    }

    private PresenceRules toRules() {
        PresenceRules rules = PresenceRules.DEFAULT.withMaxTags(maxTags);
        if (arriveAfterReads != null) {
            rules = rules.withArriveAfterReads(arriveAfterReads);
        }
        if (moveMarginDb != null) {
            rules = rules.withMoveMarginDb(moveMarginDb);
        }
        if (departAfter != null) {
            rules = rules.withDepartAfter(departAfter);
        }
        return rules;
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

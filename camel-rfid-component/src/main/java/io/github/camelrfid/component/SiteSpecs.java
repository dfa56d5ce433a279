package io.github.camelrfid.component;

import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks what an endpoint says about presence. Each refusal names the option and what is allowed. */
final class SiteSpecs {
    static final List<String> OPTIONS =
            List.of("zone", "zones", "presenceGroup", "arriveAfterReads", "departAfter", "moveMarginDb", "maxTags");

    private final RfidConsumerConfiguration options;
    private final GivenOptions given;

    SiteSpecs(RfidConsumerConfiguration options, GivenOptions given) {
        this.options = options;
        this.given = given;
    }

    PresenceSpec spec(ProtocolProfile profile, @Nullable Duration pollDelay) {
        given.refuse(
                List.of("repeatAfter"),
                "does not go with emit=presence, which needs every read and reports each tag once anyway");
        if (!profile.reportsSignal()) {
            given.refuse(
                    List.of("zones"),
                    "names antennas, which readers of the protocol " + profile.name() + " do not report. Use zone");
        }
        return new PresenceSpec(
                name("presenceGroup", options.getPresenceGroup()),
                PresenceRules.DEFAULT
                        .withArriveAfterReads(options.getArriveAfterReads())
                        .withDepartAfter(options.getDepartAfter())
                        .withMoveMarginDb(options.getMoveMarginDb())
                        .withMaxTags(options.getMaxTags()),
                name("zone", options.getZone()),
                profile.reportsSignal() ? zones() : Map.of(),
                pollDelay);
    }

    private Map<Integer, String> zones() {
        Map<Integer, String> zones = new HashMap<>();
        for (String item : GivenOptions.items(options.getZones())) {
            String[] parts = item.split(":", 2);
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new IllegalArgumentException(
                        "In zones, " + TextUtils.quoted(item) + " is not antenna:zone. Write zones=1:dock,2:shelf");
            }
            int antenna = IntakeSpecs.antenna("zones", parts[0].strip());
            if (zones.put(antenna, parts[1].strip()) != null) {
                throw new IllegalArgumentException("In zones, antenna " + antenna + " stands twice");
            }
        }
        return Map.copyOf(zones);
    }

    static @Nullable String name(String option, @Nullable String text) {
        if (text != null && text.isBlank()) {
            throw new IllegalArgumentException(option + " must not be empty");
        }
        return text == null ? null : text.strip();
    }
}

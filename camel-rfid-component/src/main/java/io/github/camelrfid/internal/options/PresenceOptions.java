package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.camel.consumer.EmitMode;
import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.link.OptionalLibrary;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.text.TextUtils;
import io.github.camelrfid.presence.PresenceRules;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options that apply with {@code emit=presence} and {@code emit=passages}. An option such as {@code departAfter} is
 * null unless the user has set it, on the endpoint or on the component.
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
    private static final List<String> PRESENCE_ONLY = List.of("arriveAfterReads", "moveMarginDb", "presenceDirectory");
    private static final List<String> PRESENCE_AND_PASSAGES =
            List.of("zone", "zones", "presenceGroup", "departAfter", "maxDepartAfter", "maxTags");
    private static final String NOT_SET = "(not set)";

    /**
     * Validates the presence options and returns them, or returns null if {@code emit} does not need presence tracking.
     *
     * @param pollDelay the delay between polls, or null if the consumer does not poll
     */
    @Nullable
    PresenceSpec toSpec(
            ReaderSpec<?> readers,
            ReadSource source,
            EmitMode emit,
            ReadFilterSpec filter,
            UriOptionNames explicit,
            @Nullable Duration pollDelay) {
        if (!emit.tracksTags()) {
            explicit.reject(PRESENCE_ONLY, "applies only with emit=presence");
            explicit.reject(PRESENCE_AND_PASSAGES, "applies only with emit=presence or emit=passages");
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
        String group = OptionValidator.stripName("presenceGroup", presenceGroup);
        boolean passages = emit == EmitMode.PASSAGES;
        PresenceRules rules = waitRules(explicit).withMaxTags(maxTags).withIdentifyByTid(filter.identifyByTid());
        rules = passages
                ? rules.withPassages(true)
                : withZoneRules(rules, source == ReadSource.DATABASE && group == null);
        Path directory = passages ? null : parseDirectory();
        PresenceSpec spec = new PresenceSpec(
                group,
                rules,
                OptionValidator.stripName("zone", zone),
                profile.reportsSignal() ? parseZones() : Map.of(),
                pollDelay,
                source == ReadSource.DATABASE,
                directory,
                groupOptions(emit, rules, directory));
        if (passages) {
            requirePassagesPossible(spec, readers, explicit);
        }
        return spec;
    }

    private PresenceRules waitRules(UriOptionNames explicit) {
        PresenceRules rules =
                departAfter == null ? PresenceRules.ADAPTIVE : PresenceRules.ADAPTIVE.withDepartAfter(departAfter);
        if (maxDepartAfter == null) {
            return rules;
        }
        // The endpoint's own departAfter takes priority over a shorter maxDepartAfter that is set on the component.
        boolean overridden = explicit.contains("departAfter")
                && !explicit.contains("maxDepartAfter")
                && maxDepartAfter.compareTo(rules.departAfter()) < 0;
        return overridden ? rules : rules.withMaxDepartAfter(maxDepartAfter);
    }

    /**
     * Adds the rules for arrivals and moves.
     *
     * @param arriveAtOnce whether a tag arrives at its first read by default. {@code arriveAfterReads} overrides this.
     *     Pass true for {@code source=database} outside a presence group. There, each poll deletes the fetched reads
     *     from the reader. If their {@code arrived} event were delayed, a crash would lose it
     */
    private PresenceRules withZoneRules(PresenceRules base, boolean arriveAtOnce) {
        PresenceRules rules = moveMarginDb == null ? base : base.withMoveMarginDb(moveMarginDb);
        if (arriveAfterReads != null) {
            return rules.withArriveAfterReads(arriveAfterReads);
        }
        return arriveAtOnce ? rules.withArriveAfterReads(1) : rules;
    }

    private static void requirePassagesPossible(PresenceSpec spec, ReaderSpec<?> readers, UriOptionNames explicit) {
        explicit.reject(PRESENCE_ONLY, "applies only with emit=presence, not with emit=passages");
        if (spec.readsDatabase()) {
            throw new IllegalArgumentException("emit=passages decides from the course of the signal over time, but the"
                    + " reads of source=database have no times. Use source=inventory");
        }
        boolean severalReaders = spec.group() != null
                || (readers.target() instanceof ConnectionTarget.Listening && readers.name() == null);
        if (!severalReaders && spec.namedZones().size() < 2) {
            throw new IllegalArgumentException("emit=passages needs a zone on each side of the door. Write"
                    + " zones=1:outside,2:inside, or put one reader for each side into a presenceGroup");
        }
    }

    private @Nullable Path parseDirectory() {
        if (presenceDirectory == null) {
            return null;
        }
        OptionalLibrary.SQLITE_FOR_PRESENCE.require();
        return OptionValidator.parseDirectory("presenceDirectory", presenceDirectory)
                .toAbsolutePath()
                .normalize();
    }

    private Map<String, String> groupOptions(EmitMode emit, PresenceRules rules, @Nullable Path directory) {
        Map<String, String> options = new LinkedHashMap<>();
        options.put("emit", emit.toString());
        options.put("identifyBy", rules.identifiesByTid() ? "tid" : "epc");
        options.put("presenceDirectory", directory == null ? NOT_SET : TextUtils.printable(directory.toString()));
        options.put("arriveAfterReads", Integer.toString(rules.arriveAfterReads()));
        options.put("departAfter", TextUtils.format(rules.departAfter()));
        options.put("maxDepartAfter", maxDepartAfter == null ? NOT_SET : TextUtils.format(rules.maxDepartAfter()));
        options.put("moveMarginDb", Double.toString(rules.moveMarginDb()));
        options.put("maxTags", Integer.toString(rules.maxTags()));
        return options;
    }

    private Map<Integer, String> parseZones() {
        Map<Integer, String> byAntenna = new HashMap<>();
        for (String item : OptionValidator.splitList(zones)) {
            String[] parts = item.split(":", 2);
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new IllegalArgumentException("In zones, " + TextUtils.quoted(item)
                        + " is not in the form antenna:zone. Write zones=1:dock,2:shelf");
            }
            if (parts[1].matches("(?s).*[;|\\s]\\d{1,3} ?:.*")) {
                throw new IllegalArgumentException("In zones, " + TextUtils.quoted(item)
                        + " has several antennas. Separate the items with commas, as in zones=1:dock,2:shelf");
            }
            int antenna = FilterOptions.parseAntenna("zones", parts[0].strip());
            if (byAntenna.put(antenna, parts[1].strip()) != null) {
                throw new IllegalArgumentException("In zones, antenna " + antenna + " is listed twice");
            }
        }
        return Map.copyOf(byAntenna);
    }
}

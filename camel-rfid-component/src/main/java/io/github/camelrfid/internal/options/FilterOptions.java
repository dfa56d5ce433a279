package io.github.camelrfid.internal.options;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.camel.consumer.EmitMode;
import io.github.camelrfid.internal.delivery.filter.IdPatterns;
import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The options that filter reads. */
public record FilterOptions(
        @Nullable String antennas,
        @Nullable Integer minRssi,
        @Nullable String ids,
        @Nullable Duration repeatAfter,
        String identifyBy) {
    /** The values of the option {@code identifyBy}. */
    enum Identity {
        EPC,
        TID;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final int HIGHEST_ANTENNA = 255;

    /**
     * Returns the filters for the reads in a producer's results. Only the filter options in the producer's own URI are
     * used. Filter options that are set on the component apply only to consumers.
     */
    ReadFilterSpec toProducerSpec(ProtocolProfile profile, UriOptionNames explicit) {
        ReadFilterSpec all = toSpec(profile, EmitMode.READS, explicit);
        return new ReadFilterSpec(
                explicit.contains("antennas") ? all.antennas() : Set.of(),
                explicit.contains("minRssi") ? all.minRssiDbm() : null,
                explicit.contains("ids") ? all.ids() : null,
                Duration.ZERO,
                false);
    }

    ReadFilterSpec toSpec(ProtocolProfile profile, EmitMode emit, UriOptionNames explicit) {
        if (!profile.reportsSignal()) {
            explicit.reject(
                    List.of("antennas", "minRssi"),
                    "filters on a value that readers of the protocol " + profile.name() + " do not report");
        }
        return new ReadFilterSpec(
                profile.reportsSignal() ? parseAntennas() : Set.of(),
                profile.reportsSignal() ? minRssi : null,
                parseIds(profile, explicit),
                emit.tracksTags() ? Duration.ZERO : requireNonNullElse(repeatAfter, Duration.ZERO),
                NameSuggestions.parseEnum("identifyBy", identifyBy, Identity.class) == Identity.TID);
    }

    private @Nullable IdPatterns parseIds(ProtocolProfile profile, UriOptionNames explicit) {
        List<String> globs = OptionValidator.splitList(ids);
        if (globs.isEmpty()) {
            return null;
        }
        IdPatterns patterns = new IdPatterns(globs);
        if (!profile.tagTypes().contains(TagType.GEN2) && !patterns.canMatchUid()) {
            explicit.reject(
                    List.of("ids"),
                    "has only patterns for EPCs, but readers of the protocol " + profile.name()
                            + " read no EPCs. Use patterns for the UID, such as E004*");
            return null;
        }
        if (profile.tagTypes().equals(Set.of(TagType.GEN2)) && !patterns.canMatchEpc()) {
            explicit.reject(
                    List.of("ids"),
                    "can match no tag, because an EPC has a multiple of four hex digits. End the start of an id with *,"
                            + " and check the digits of a GTIN");
        }
        return patterns;
    }

    private Set<Integer> parseAntennas() {
        return OptionValidator.splitList(antennas).stream()
                .map(item -> parseAntenna("antennas", item))
                .collect(Collectors.toUnmodifiableSet());
    }

    static int parseAntenna(String option, String text) {
        if (!text.matches("\\d{1,3}") || Integer.parseInt(text) > HIGHEST_ANTENNA) {
            throw new IllegalArgumentException("In " + option + ", " + TextUtils.quoted(text)
                    + " is not an antenna number from 0 to " + HIGHEST_ANTENNA);
        }
        return Integer.parseInt(text);
    }
}

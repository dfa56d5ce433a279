package io.github.camelrfid.component;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import io.github.camelrfid.internal.camel.consumer.EmitMode;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.filter.FilterSpec;
import io.github.camelrfid.internal.delivery.filter.IdPatterns;
import io.github.camelrfid.internal.link.OptionalLibrary;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks what an endpoint says about its consumer. Each refusal names the option and what is allowed. */
final class IntakeSpecs {
    private static final int HIGHEST_ANTENNA = 255;

    private final RfidConsumerConfiguration options;
    private final GivenOptions given;

    IntakeSpecs(RfidConsumerConfiguration options, GivenOptions given) {
        this.options = options;
        this.given = given;
    }

    ConsumerSpec spec(ReaderSpec<?> readers, Duration pollDelay) {
        ProtocolProfile profile = readers.protocol().profile();
        ReadSource source = NameSuggestions.parseEnum("source", options.getSource(), ReadSource.class);
        EmitMode emit = NameSuggestions.parseEnum("emit", options.getEmit(), EmitMode.class);
        if (!profile.sources().contains(source)) {
            throw new IllegalArgumentException("The protocol " + profile.name() + " has no source=" + source
                    + ". Choose from "
                    + profile.sources().stream()
                            .sorted()
                            .map(ReadSource::toString)
                            .collect(Collectors.joining(", ")));
        }
        if (source == ReadSource.PUSH && emit == EmitMode.ROUNDS) {
            throw new IllegalArgumentException(
                    "emit=rounds gives one message for each poll, and source=push does not poll. Choose another of either");
        }
        QueueLimits limits = new QueueLimits(options.getQueueSize(), options.getMaxInFlight());
        PresenceSpec site = null;
        if (emit == EmitMode.PRESENCE) {
            site = new SiteSpecs(options, given).spec(profile, source == ReadSource.PUSH ? null : pollDelay);
        } else {
            given.refuse(SiteSpecs.OPTIONS, "applies only with emit=presence");
        }
        return new ConsumerSpec(
                readers, source, emit, site, filter(profile, emit), limits, spool(), options.isLinkEvents());
    }

    private @Nullable SpoolSpec spool() {
        String directory = options.getSpoolDirectory();
        if (directory == null) {
            given.refuse(List.of("spoolMaxMegabytes"), "needs spoolDirectory");
            return null;
        }
        if (directory.isBlank()) {
            throw new IllegalArgumentException("spoolDirectory is empty. Name a directory, or leave the option out");
        }
        if (options.getSpoolMaxMegabytes() < 1) {
            throw new IllegalArgumentException(
                    "spoolMaxMegabytes must be at least 1, not " + options.getSpoolMaxMegabytes());
        }
        OptionalLibrary.SQLITE.require();
        try {
            return new SpoolSpec(Path.of(directory), (long) options.getSpoolMaxMegabytes() << 20);
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException(
                    "spoolDirectory " + TextUtils.quoted(directory) + " is no path: "
                            + TextUtils.printable(e.getReason()),
                    e);
        }
    }

    /** For {@code pollEnrich}, which always takes an inventory. */
    ConsumerSpec specOfFreshInventory(ReaderSpec<?> readers) {

        given.refuse(List.of("spoolDirectory"), "does not apply to pollEnrich, which keeps no events");
        ConsumerSpec spec = spec(readers, Duration.ZERO);
        if (spec.source() != ReadSource.INVENTORY) {
            given.refuse(List.of("source"), "must be inventory with pollEnrich, which takes a fresh one at each call");
        }
        if (spec.emit() == EmitMode.PRESENCE) {
            throw new IllegalArgumentException(
                    "pollEnrich takes one inventory, which cannot tell presence. Choose emit=reads or emit=rounds");
        }
        return spec;
    }

    /** Only what stands in the producer's own URI: a filter on the component is meant for consumers. */
    FilterSpec filterOfProducer(ProtocolProfile profile) {
        FilterSpec all = filter(profile, EmitMode.READS);
        return new FilterSpec(
                given.has("antennas") ? all.antennas() : Set.of(),
                given.has("minRssi") ? all.minRssiDbm() : null,
                given.has("ids") ? all.ids() : null,
                Duration.ZERO);
    }

    private FilterSpec filter(ProtocolProfile profile, EmitMode emit) {
        if (!profile.reportsSignal()) {
            given.refuse(
                    List.of("antennas", "minRssi"),
                    "filters on a value that readers of the protocol " + profile.name() + " do not report");
        }
        return new FilterSpec(
                profile.reportsSignal() ? antennas() : Set.of(),
                profile.reportsSignal() ? options.getMinRssi() : null,
                ids(profile),
                emit == EmitMode.PRESENCE
                        ? Duration.ZERO
                        : requireNonNullElse(options.getRepeatAfter(), Duration.ZERO));
    }

    private @Nullable IdPatterns ids(ProtocolProfile profile) {
        List<String> globs = GivenOptions.items(options.getIds());
        if (globs.isEmpty()) {
            return null;
        }
        IdPatterns ids = new IdPatterns(globs);
        if (!profile.tagTypes().contains(TagType.GEN2) && !ids.canMatchUid()) {
            given.refuse(
                    List.of("ids"),
                    "has only globs over EPC URIs, and readers of the protocol " + profile.name()
                            + " read no EPCs. Give globs over the UID, such as E004*");
            return null;
        }
        return ids;
    }

    private Set<Integer> antennas() {
        return GivenOptions.items(options.getAntennas()).stream()
                .map(item -> antenna("antennas", item))
                .collect(Collectors.toUnmodifiableSet());
    }

    static int antenna(String option, String text) {
        if (!text.matches("\\d{1,3}") || Integer.parseInt(text) > HIGHEST_ANTENNA) {
            throw new IllegalArgumentException("In " + option + ", " + TextUtils.quoted(text)
                    + " is no antenna's number from 0 to " + HIGHEST_ANTENNA);
        }
        return Integer.parseInt(text);
    }
}

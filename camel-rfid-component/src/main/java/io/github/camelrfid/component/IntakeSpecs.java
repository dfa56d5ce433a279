package io.github.camelrfid.component;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.camel.Emit;
import io.github.camelrfid.internal.camel.IntakeSpec;
import io.github.camelrfid.internal.delivery.FilterSpec;
import io.github.camelrfid.internal.delivery.IdPatterns;
import io.github.camelrfid.internal.delivery.QueueLimits;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.text.Spelling;
import io.github.camelrfid.internal.text.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks what an endpoint says about its consumer. Each refusal names the option and what is allowed. */
final class IntakeSpecs {
    private static final int HIGHEST_ANTENNA = 255;

    private final RfidConsumerConfiguration options;
    private final GivenOptions given;

    IntakeSpecs(RfidConsumerConfiguration options, GivenOptions given) {
        this.options = options;
        this.given = given;
    }

    IntakeSpec spec(ReaderSpec<?> readers) {
        Profile profile = readers.family().profile();
        Source source = Spelling.choose("source", options.getSource(), Source.class);
        Emit emit = Spelling.choose("emit", options.getEmit(), Emit.class);
        if (!profile.sources().contains(source)) {
            throw new IllegalArgumentException("The protocol " + profile.name() + " has no source=" + source
                    + ". Choose from "
                    + profile.sources().stream().sorted().map(Source::toString).collect(Collectors.joining(", ")));
        }
        if (source == Source.PUSH && emit == Emit.ROUNDS) {
            throw new IllegalArgumentException(
                    "emit=rounds gives one message for each poll, and source=push does not poll. Choose another of either");
        }
        QueueLimits limits = new QueueLimits(options.getQueueSize(), options.getMaxInFlight());
        return new IntakeSpec(readers, source, emit, filter(profile), limits, options.isLinkEvents());
    }

    /** For {@code pollEnrich}, which always takes an inventory. */
    IntakeSpec specOfFreshInventory(ReaderSpec<?> readers) {
        IntakeSpec spec = spec(readers);
        if (spec.source() != Source.INVENTORY) {
            given.refuse(List.of("source"), "must be inventory with pollEnrich, which takes a fresh one at each call");
        }
        if (spec.emit() == Emit.PRESENCE) {
            throw new IllegalArgumentException(
                    "pollEnrich takes one inventory, which cannot tell presence. Choose emit=reads or emit=rounds");
        }
        return spec;
    }

    private FilterSpec filter(Profile profile) {
        if (!profile.reportsSignal()) {
            given.refuse(
                    List.of("antennas", "minRssi"),
                    "filters on a value that readers of the protocol " + profile.name() + " do not report");
        }
        List<String> ids = GivenOptions.items(options.getIds());
        return new FilterSpec(
                profile.reportsSignal() ? antennas() : Set.of(),
                profile.reportsSignal() ? options.getMinRssi() : null,
                ids.isEmpty() ? null : new IdPatterns(ids),
                requireNonNullElse(options.getRepeatAfter(), Duration.ZERO));
    }

    private Set<Integer> antennas() {
        return GivenOptions.items(options.getAntennas()).stream()
                .map(item -> antenna("antennas", item))
                .collect(Collectors.toUnmodifiableSet());
    }

    static int antenna(String option, String text) {
        if (!text.matches("\\d{1,3}") || Integer.parseInt(text) > HIGHEST_ANTENNA) {
            throw new IllegalArgumentException("In " + option + ", " + Texts.quoted(text)
                    + " is no antenna's number from 0 to " + HIGHEST_ANTENNA);
        }
        return Integer.parseInt(text);
    }
}

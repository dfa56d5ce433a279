package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.camel.consumer.ConsumerSpec;
import io.github.camelrfid.internal.camel.consumer.EmitMode;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.link.OptionalLibrary;
import io.github.camelrfid.internal.presence.PresenceSpec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.text.NameSuggestions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The options of a consumer. */
public record ConsumerOptions(
        String source,
        String emit,
        boolean linkEvents,
        int queueSize,
        int maxInFlight,
        BatchOptions batch,
        @Nullable String spoolDirectory,
        int spoolMaxMegabytes,
        FilterOptions filter,
        PresenceOptions presence) {

    public ConsumerSpec toSpec(ReaderSpec<?> readers, Duration pollDelay, UriOptionNames explicit) {
        ProtocolProfile profile = readers.protocol().profile();
        ReadSource readSource = NameSuggestions.parseEnum("source", source, ReadSource.class);
        EmitMode emitMode = NameSuggestions.parseEnum("emit", emit, EmitMode.class);
        if (!profile.sources().contains(readSource)) {
            throw new IllegalArgumentException("The protocol " + profile.name() + " has no source=" + readSource
                    + ". Choose from "
                    + profile.sources().stream()
                            .sorted()
                            .map(ReadSource::toString)
                            .collect(Collectors.joining(", ")));
        }
        if (readSource != ReadSource.PUSH) {
            explicit.reject(List.of("startInput", "stopInput"), "needs source=push");
        }
        if (readSource == ReadSource.PUSH && emitMode == EmitMode.ROUNDS) {
            throw new IllegalArgumentException(
                    "emit=rounds creates one message for each poll, but source=push does not poll. Change emit or source");
        }
        QueueLimits limits = new QueueLimits(queueSize, maxInFlight, batch.toSpec(explicit));
        ReadFilterSpec filterSpec = filter.toSpec(profile, emitMode, explicit);
        PresenceSpec presenceSpec = presence.toSpec(
                readers, readSource, emitMode, filterSpec, explicit, readSource == ReadSource.PUSH ? null : pollDelay);
        boolean needsTids = filterSpec.identifyByTid()
                && (presenceSpec != null || !filterSpec.repeatAfter().isZero() || explicit.contains("identifyBy"));
        return new ConsumerSpec(
                needsTids ? withTids(readers, explicit) : readers,
                readSource,
                emitMode,
                presenceSpec,
                filterSpec,
                limits,
                spoolSpec(explicit),
                linkEvents);
    }

    /**
     * Returns a copy of the reader settings with {@code readTid=true}, because {@code identifyBy=tid} needs the TID of
     * every read.
     */
    private static ReaderSpec<?> withTids(ReaderSpec<?> readers, UriOptionNames explicit) {
        if (!readers.canReadTid()) {
            throw new IllegalArgumentException("identifyBy=tid cannot be used, because the reads of the protocol "
                    + readers.protocol().profile().name() + " do not include the TID. Use identifyBy=epc");
        }
        if (!readers.readsTid()) {
            explicit.reject(List.of("readTid"), "must be true with identifyBy=tid");
        }
        return readers.withReadTid();
    }

    private @Nullable SpoolSpec spoolSpec(UriOptionNames explicit) {
        if (spoolDirectory == null) {
            explicit.reject(List.of("spoolMaxMegabytes"), "needs spoolDirectory");
            return null;
        }
        return spoolSpec(spoolDirectory, spoolMaxMegabytes);
    }

    /** Validates the directory and the size limit of a spool. */
    public static SpoolSpec spoolSpec(String spoolDirectory, int spoolMaxMegabytes) {
        if (spoolMaxMegabytes < 1) {
            throw new IllegalArgumentException("spoolMaxMegabytes must be at least 1, not " + spoolMaxMegabytes);
        }
        OptionalLibrary.SQLITE.require();
        return new SpoolSpec(
                OptionValidator.parseDirectory("spoolDirectory", spoolDirectory), (long) spoolMaxMegabytes << 20);
    }

    /** Validates the options for {@code pollEnrich}, which always runs an inventory on a single reader. */
    public ConsumerSpec toPollEnrichSpec(ReaderSpec<?> readers, UriOptionNames explicit) {
        ReaderOptions.requireSingleReader(readers, "pollEnrich");

        explicit.reject(List.of("spoolDirectory"), "does not apply to pollEnrich, which stores no events");
        explicit.reject(
                List.of("batchSize", "batchInterval"),
                "does not apply to pollEnrich. For all reads of the inventory in one message, set emit=rounds");
        ConsumerSpec spec = toSpec(readers, Duration.ZERO, explicit);
        if (spec.source() != ReadSource.INVENTORY) {
            explicit.reject(
                    List.of("source"), "must be inventory with pollEnrich, which runs a new inventory at each call");
        }
        if (spec.emit().tracksTags()) {
            throw new IllegalArgumentException(
                    "pollEnrich runs a single inventory, so it cannot track presence. Choose emit=reads or emit=rounds");
        }
        return spec;
    }
}

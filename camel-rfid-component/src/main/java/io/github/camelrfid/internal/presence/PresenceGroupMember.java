package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.ReaderHandle;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One reader in a {@link PresenceGroup}. Maps the reader's antennas to zones, and passes presence events to the
 * reader's consumer.
 */
final class PresenceGroupMember implements EventEmitter.Output {
    private static final Logger LOG = LoggerFactory.getLogger(PresenceGroupMember.class);

    final ReaderHandle<?> reader;
    final PresenceGroupRegistry.EventTarget target;
    final String defaultZone;
    final RadioState radio;

    private final PresenceSpec spec;
    private boolean warned;

    PresenceGroupMember(ReaderHandle<?> reader, PresenceSpec spec, PresenceGroupRegistry.EventTarget target) {
        this.reader = reader;
        this.radio = RadioState.of(reader.session());
        this.spec = spec;
        this.target = target;
        this.defaultZone = requireNonNullElse(spec.zone(), reader.name());
    }

    long nanoTime() {
        return reader.session().clock().nanoTime();
    }

    String name() {
        return reader.name();
    }

    /** Returns the zones in which this reader is expected to read tags. */
    Set<String> coveredZones() {
        Set<String> named = spec.namedZones();
        return named.isEmpty() ? Set.of(defaultZone) : named;
    }

    /** Returns the zone of an antenna. The caller must hold the group's monitor. */
    String zoneOf(@Nullable Integer antenna) {
        String zone = antenna == null ? null : spec.zones().get(antenna);
        if (zone == null && !warned && spec.zone() == null && !spec.zones().isEmpty()) {
            warned = true;
            LOG.warn(
                    "The {} reads on antenna {}, which is not in zones, so the reader's name is used as the zone. Add the"
                            + " antenna to zones, set zone, or exclude the antenna with the antennas option",
                    reader,
                    antenna);
        }
        return zone == null ? defaultZone : zone;
    }

    /**
     * Adds presence events to the consumer's buffer, normally even if the buffer is full. A dropped arrival or
     * departure would never be reported again. To bound the heap, a full buffer may still drop events in two cases: the
     * consumer is suspended, or the buffer holds more than {@code maxTags} events.
     */
    @Override
    public void accept(List<? extends RfidEvent> events) {
        EventBuffer buffer = target.buffer();
        if (target.suspended().getAsBoolean() || buffer.depth() > spec.rules().maxTags()) {
            buffer.add(events);
        } else {
            buffer.addPolled(events);
        }
    }
}

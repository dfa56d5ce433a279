package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.ReaderHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One reader's place in a site: the zones of its antennas, and the way to its consumer. */
final class GroupReader implements EventEmitter.Output {
    private static final Logger LOG = LoggerFactory.getLogger(GroupReader.class);

    final ReaderHandle<?> reader;
    final PresenceGroupRegistry.EventTarget target;
    final String defaultZone;
    final RadioState radio;

    private final PresenceSpec spec;
    private boolean warned;

    GroupReader(ReaderHandle<?> reader, PresenceSpec spec, PresenceGroupRegistry.EventTarget target) {
        this.reader = reader;
        this.radio = RadioState.of(reader.session());
        this.spec = spec;
        this.target = target;
        this.defaultZone = requireNonNullElse(spec.zone(), reader.name());
    }

    String name() {
        return reader.name();
    }

    /** It runs under the site's lock. */
    String zoneOf(@Nullable Integer antenna) {
        String zone = antenna == null ? null : spec.zones().get(antenna);
        if (zone == null && !warned && spec.zone() == null && !spec.zones().isEmpty()) {
            warned = true;
            LOG.warn(
                    "The {} reads on antenna {}, which is not in zones, so its zone is the reader's name. Add it to zones,"
                            + " set zone, or leave it out with antennas",
                    reader,
                    antenna);
        }
        return zone == null ? defaultZone : zone;
    }

    /** A presence event is never repeated, so the queue may grow past its size to hold one for each tag. */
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

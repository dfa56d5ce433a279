package io.github.camelrfid.internal.site;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.reader.RadioState;
import io.github.camelrfid.internal.reader.ReaderHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One reader's place in a site: the zones of its antennas, and the way to its consumer. */
final class Post implements Emitter.Output {
    private static final Logger LOG = LoggerFactory.getLogger(Post.class);

    final ReaderHandle<?> reader;
    final Sites.Recipient recipient;
    final String ownZone;
    final RadioState radio;

    private final SiteSpec spec;
    private boolean warned;

    Post(ReaderHandle<?> reader, SiteSpec spec, Sites.Recipient recipient) {
        this.reader = reader;
        this.radio = RadioState.of(reader.session());
        this.spec = spec;
        this.recipient = recipient;
        this.ownZone = requireNonNullElse(spec.zone(), reader.name());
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
        return zone == null ? ownZone : zone;
    }

    /** A presence event is never repeated, so the queue may grow past its size to hold one for each tag. */
    @Override
    public void take(List<? extends RfidEvent> events) {
        Outbox outbox = recipient.outbox();
        if (recipient.suspended().getAsBoolean()
                || outbox.depth() > spec.rules().maxTags()) {
            outbox.add(events);
        } else {
            outbox.addPolled(events);
        }
    }
}

package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.Gen2;
import io.github.camelrfid.internal.reader.Inventory;
import io.github.camelrfid.internal.reader.PushMode;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Reply;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads an MM-series reader. */
public final class MmDriver implements Driver {
    private static final Request INVENTORY = Request.of(MmWire.INVENTORY).inventory(Duration.ZERO);
    private static final Request RESUME = Request.of(0x34, (byte) 1);

    private static final int BASE_BYTES = 27;
    private static final int OLDER_BASE_BYTES = 28;
    private static final int WORK_MODE = 1;
    private static final int ACTIVE = 1;
    private static final int HOLD_OFF = 9;

    private final Station station;

    MmDriver(Station station) {
        this.station = station;
    }

    @Override
    public Inventory inventory(Conversation talk) {
        Reply reply = talk.exchange(INVENTORY);
        if (reply.frames().isEmpty()) {
            throw whySilent(talk);
        }
        List<TagRead> tags = new ArrayList<>(reply.frames().size());
        reply.frames().forEach(frame -> decode(frame, tags::add));
        if (!reply.complete()) {
            return new Inventory(tags, false);
        }
        Frame end = reply.frames().get(reply.frames().size() - 1);
        if (end.status() == MmWire.FAILURE) {
            boolean noTag = end.data().length == 0 || end.at(0) == MmErrors.NO_TAG;
            if (!noTag && tags.isEmpty()) {
                throw MmErrors.refused(station, "an inventory", end);
            }
            return new Inventory(tags, noTag);
        }
        // The closing count is unconfirmed for large rounds, so it serves only to clear a round of suspicion.
        boolean damaged = reply.noisy() || tags.size() < reply.frames().size() - 1;
        return new Inventory(tags, !damaged || (end.data().length > 1 && end.at(1) == (tags.size() & 0xFF)));
    }

    /** The older generation passes over this inventory in silence. */
    private RfidException whySilent(Conversation talk) {
        RfidException unanswered = talk.unanswered(INVENTORY);
        boolean older = !Thread.currentThread().isInterrupted()
                && talk.tryAsk(MmWire.GET_BASE_PARAMETERS)
                        .filter(MmDriver::isOlder)
                        .isPresent();
        return older ? MmErrors.olderGeneration(station) : unanswered;
    }

    private static boolean isOlder(Frame base) {
        return base.status() == MmWire.SUCCESS && base.data().length == OLDER_BASE_BYTES;
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads) {
        if (frame.status() == MmWire.PUSHED_BY_OLDER_READER) {
            throw MmErrors.olderGeneration(station);
        }
        if (MmWire.holdsTag(frame)) {
            TagRead read = MmTags.decode(frame.data());
            if (read == null) {
                station.senseless(frame);
            } else {
                reads.accept(read);
            }
        }
    }

    @Override
    public void ping(Conversation talk) {
        pushMode(talk);
    }

    /** Any command pauses active reading for some seconds, so this ends by resuming it. */
    @Override
    public PushMode pushMode(Conversation talk) {
        Frame base = talk.tryAsk(MmWire.GET_BASE_PARAMETERS).orElse(null);
        if (base != null && isOlder(base)) {
            return new PushMode(MmErrors.olderGeneration(station), Duration.ZERO);
        }
        boolean known = base != null && base.status() == MmWire.SUCCESS && base.data().length == BASE_BYTES;
        if (base != null && known && base.at(WORK_MODE) != ACTIVE) {
            return new PushMode(notActive(), Duration.ZERO);
        }
        talk.tryAsk(RESUME);
        // The hold-off's unit is a second or half of one.
        return new PushMode(null, Duration.ofSeconds(base != null && known ? Gen2.word(base.data(), HOLD_OFF) : 0));
    }

    private RefusedException notActive() {
        return new RefusedException(
                "The " + station + " pushes no reads, as its workMode is not active. Give it {\"workMode\":\"active\"}"
                        + " with the operation setConfig or the option config, or poll it with source=inventory",
                "",
                "wrong work mode");
    }
}

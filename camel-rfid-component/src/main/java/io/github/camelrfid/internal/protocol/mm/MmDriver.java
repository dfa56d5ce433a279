package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.Driver;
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
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Reads an MM-series reader. */
public final class MmDriver implements Driver {
    private static final Request INVENTORY = Request.of(MmWire.INVENTORY).inventory(Duration.ZERO);

    private final Station station;
    private final MmHousekeeping housekeeping;

    /** Whether a radio setting has changed since the last save. It is used in the reader's turn. */
    boolean radioUnsaved;

    MmDriver(Station station) {
        this.station = station;
        this.housekeeping = new MmHousekeeping(station);
    }

    MmHousekeeping housekeeping() {
        return housekeeping;
    }

    @Override
    public Inventory inventory(Conversation talk) {
        Inventory round;
        try {
            round = round(talk).asInventory(false);
        } catch (RfidException e) {
            housekeeping.afterFailedPoll();
            throw e;
        }
        housekeeping.afterPoll(talk.briefly());
        return round;
    }

    MmRound round(Conversation talk) {
        Reply reply = talk.exchange(INVENTORY);
        if (reply.frames().isEmpty()) {
            throw whySilent(talk);
        }
        List<TagRead> tags = new ArrayList<>(reply.frames().size());
        reply.frames().forEach(frame -> decode(frame, tags::add));
        if (!reply.complete()) {
            return new MmRound(tags, false, false);
        }
        Frame end = reply.frames().get(reply.frames().size() - 1);
        boolean damaged = reply.noisy() || tags.size() < reply.frames().size() - 1;
        if (end.status() == MmWire.FAILURE) {
            boolean noTag = end.data().length == 0 || end.at(0) == MmErrors.NO_TAG;
            if (!noTag && tags.isEmpty()) {
                throw MmErrors.refused(station, "an inventory", end);
            }
            return new MmRound(tags, noTag && (tags.isEmpty() || !damaged), false);
        }
        // After the antenna come the tags sent, and in the manual's form the tags read. Each has one byte.
        int counted = end.data().length < 2 ? -1 : Math.max(end.at(1), end.at(end.data().length - 1));
        boolean allCame = counted == (tags.size() & 0xFF);
        return new MmRound(tags, allCame || !damaged, counted > tags.size());
    }

    /** The older generation passes over this inventory in silence. */
    private RfidException whySilent(Conversation talk) {
        RfidException unanswered = talk.unanswered(INVENTORY);
        boolean older = !Thread.currentThread().isInterrupted()
                && housekeeping.askBase(talk).filter(MmBase::isOlder).isPresent();
        return older ? MmErrors.olderGeneration(station) : unanswered;
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads) {
        if (frame.status() == MmWire.PUSHED_BY_OLDER_READER) {
            throw MmErrors.olderGeneration(station);
        }
        if (MmWire.holdsTag(frame)) {
            TagRead read = MmRecord.decode(frame.data());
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

    /** Any command pauses active reading for some seconds, so this ends by resuming it where the model allows. */
    @Override
    public PushMode pushMode(Conversation talk) {
        Optional<MmBase> base = housekeeping.askBase(talk);
        if (base.filter(MmBase::isOlder).isPresent()) {
            return new PushMode(MmErrors.olderGeneration(station), Duration.ZERO);
        }
        if (base.filter(known -> known.isKnown() && !known.isActive()).isPresent()) {
            return new PushMode(MmErrors.notActive(station), Duration.ZERO);
        }
        housekeeping.afterProbe(talk);
        if (base.filter(MmBase::pushesWiegand).isPresent()) {
            return new PushMode(MmErrors.pushesWiegand(station), Duration.ZERO);
        }
        return new PushMode(null, base.map(MmBase::holdOff).orElse(Duration.ZERO), housekeeping.isPaused());
    }

    @Override
    public OptionalLong commandPauseEnd() {
        return housekeeping.commandPauseEnd();
    }

    @Override
    public void beforeOperation(Conversation talk) {
        housekeeping.letRead(talk);
    }

    @Override
    public void afterOperation(Conversation talk, boolean answered) {
        housekeeping.afterOperation(talk, answered);
    }

    @Override
    public boolean untidy() {
        return housekeeping.untidy();
    }

    @Override
    public void tidy(Conversation talk) {
        housekeeping.tidy(talk);
    }
}

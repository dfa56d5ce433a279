package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.Inventory;
import io.github.camelrfid.internal.reader.PushMode;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads the HF reader. */
public final class RrhfDriver implements Driver {

    /** High data rate, inventory, 16 slots. */
    private static final byte ALL_LABELS = 0x06;

    private static final Request LIST_MORE = Request.of(RrhfWire.MORE_UIDS).inventory(Duration.ZERO);
    private static final Request FIND_CARD = Request.of(RrhfWire.CARD_INVENTORY).inventory(Duration.ZERO);

    private final Station station;
    final UidOrder uidOrder = new UidOrder();
    final LabelSearch labelSearch = new LabelSearch();
    final RrhfHousekeeping housekeeping = new RrhfHousekeeping();

    RrhfDriver(Station station) {
        this.station = station;
    }

    @Override
    public Inventory inventory(Conversation talk) {
        Inventory labels = labels(talk);
        List<TagRead> tags = new ArrayList<>(labels.tags());
        try {
            card(talk).ifPresent(tags::add);
            return new Inventory(tags, labels.complete());
        } catch (ReaderUnavailableException e) {
            if (tags.isEmpty()) {
                throw e;
            }
            return new Inventory(tags, false);
        }
    }

    /** All ISO 15693 labels. */
    Inventory labels(Conversation talk) {
        return labels(talk, labelSearch.ask(talk, RrhfWire.SIXTEEN_SLOT_INVENTORY, ALL_LABELS));
    }

    /** The reply's count is that of the field, and what did not fit the reply comes on request. */
    Inventory labels(Conversation talk, Frame first) {
        Set<TagRead> tags = new LinkedHashSet<>(readsIn(first).orElseThrow(() -> talk.senseless(first)));
        int total = RrhfErrors.isOk(first) && first.data().length > 0 ? first.at(0) : 0;
        while (tags.size() < total) {
            if (!tags.addAll(more(talk))) {
                return new Inventory(List.copyOf(tags), false);
            }
        }
        return new Inventory(List.copyOf(tags), true);
    }

    private List<TagRead> more(Conversation talk) {
        try {
            return readsIn(talk.ask(LIST_MORE)).orElse(List.of());
        } catch (ReaderUnavailableException e) {
            return List.of();
        }
    }

    /** The ISO 14443A card, which this also selects. One that lies still can miss every second call. */
    Optional<TagRead> card(Conversation talk) {
        for (int call = 0; call < 2; call++) {
            Frame reply = talk.ask(FIND_CARD);
            List<TagRead> cards = readsIn(reply).orElseThrow(() -> talk.senseless(reply));
            if (!cards.isEmpty()) {
                return Optional.of(cards.get(0));
            }
        }
        return Optional.empty();
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads) {
        readsIn(frame).ifPresentOrElse(tags -> tags.forEach(reads), () -> station.senseless(frame));
    }

    /** Empty if the frame is a list of tags whose length fits none. */
    Optional<List<TagRead>> readsIn(Frame frame) {
        return RrhfRecord.decode(frame, uidOrder);
    }

    /** A reader on the network that does not tell may have older firmware, and push after F007 all the same. */
    @Override
    public PushMode pushMode(Conversation talk) {
        Optional<Integer> flags = talk.askIfSupported(RrhfWire.READ_AUTO_INVENTORY)
                .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length > 0)
                .map(reply -> reply.at(0));
        if (flags.isEmpty() && RrhfWire.isUsb(station)) {
            return new PushMode(RrhfErrors.noAutoInventory(station), Duration.ZERO);
        }
        boolean off = flags.filter(bits -> (bits & (RrhfWire.SEARCHES_LABELS | RrhfWire.SEARCHES_CARDS)) == 0)
                .isPresent();
        return new PushMode(off ? RrhfErrors.autoInventoryOff(station) : null, Duration.ZERO);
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

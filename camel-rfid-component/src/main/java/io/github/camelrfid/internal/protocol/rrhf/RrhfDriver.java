package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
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
import java.util.stream.IntStream;

/** Reads the HF reader. */
public final class RrhfDriver implements Driver {
    static final int ONE_SLOT_INVENTORY = 0x1001;
    static final int SIXTEEN_SLOT_INVENTORY = 0x1002;
    static final int FULL_INVENTORY = 0x1F01;
    static final int CARD_INVENTORY = 0x2F01;
    static final int MORE_UIDS = 0xF002;
    static final int AUTO_LABELS = 0xF007;
    static final int AUTO_CARDS = 0xF008;

    private static final Request LIST_LABELS =
            Request.of(FULL_INVENTORY, (byte) 0x06).inventory(Duration.ZERO);
    private static final Request LIST_MORE = Request.of(MORE_UIDS).inventory(Duration.ZERO);
    private static final Request FIND_CARD = Request.of(CARD_INVENTORY).inventory(Duration.ZERO);
    /** The reply holds a Mifare key. */
    private static final Request GET_AUTO_INVENTORY =
            Request.of(RrhfConfig.GET_AUTO_INVENTORY).secret();

    private static final int AUTO_INVENTORY_BITS = 0x03;

    private final Station station;
    final UidOrder uidOrder = new UidOrder();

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
        return labels(talk, LIST_LABELS);
    }

    /** The reply's count is that of the field, and what did not fit the reply comes on request. */
    Inventory labels(Conversation talk, Request inventory) {
        Frame first = talk.ask(inventory);
        Set<TagRead> tags = new LinkedHashSet<>(readsIn(first).orElseThrow(() -> talk.senseless(first)));
        int total = first.status() == RrhfWire.OK && first.data().length > 0 ? first.at(0) : 0;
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

    /** Empty if the frame is a list of tags whose length fits none. The UIDs are sized by the frame, not by its count. */
    Optional<List<TagRead>> readsIn(Frame frame) {
        byte[] data = frame.data();
        if (frame.status() != RrhfWire.OK || data.length <= 1) {
            return Optional.of(List.of());
        }
        return switch (frame.code()) {
            case ONE_SLOT_INVENTORY, SIXTEEN_SLOT_INVENTORY, FULL_INVENTORY, MORE_UIDS, AUTO_LABELS -> labelsIn(data);
            case CARD_INVENTORY, AUTO_CARDS -> cardsIn(data);
            default -> Optional.of(List.of());
        };
    }

    private Optional<List<TagRead>> labelsIn(byte[] data) {
        if ((data.length - 1) % UidOrder.UID_BYTES != 0) {
            return Optional.empty();
        }
        return Optional.of(uidOrder.ids(data, 1).stream()
                .map(id -> TagRead.of(TagType.ISO15693, id))
                .toList());
    }

    /** The first byte is the length of one UID, or the count of several. */
    private static Optional<List<TagRead>> cardsIn(byte[] data) {
        int allBytes = data.length - 1;
        int count = TagFields.Uid.CARD.has(allBytes) ? 1 : data[0] & 0xFF;
        if (count == 0 || allBytes % count != 0 || !TagFields.Uid.CARD.has(allBytes / count)) {
            return Optional.empty();
        }
        int size = allBytes / count;
        return Optional.of(IntStream.range(0, count)
                .mapToObj(i -> TagRead.of(TagType.ISO14443A, TagId.of(data, 1 + i * size, 1 + (i + 1) * size)))
                .toList());
    }

    @Override
    public PushMode pushMode(Conversation talk) {
        boolean off = talk.tryAsk(GET_AUTO_INVENTORY)
                .filter(reply -> reply.status() == RrhfWire.OK && reply.data().length > 0)
                .filter(reply -> (reply.at(0) & AUTO_INVENTORY_BITS) == 0)
                .isPresent();
        return new PushMode(off ? autoInventoryOff() : null, Duration.ZERO);
    }

    private RefusedException autoInventoryOff() {
        return new RefusedException(
                "The " + station + " pushes no reads, as its auto inventory is off. Give it"
                        + " {\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}} with the operation setConfig or the"
                        + " option config, or poll it with source=inventory",
                "",
                "auto inventory is off");
    }
}

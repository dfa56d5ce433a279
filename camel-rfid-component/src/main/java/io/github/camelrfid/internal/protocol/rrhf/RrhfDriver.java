package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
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

    private final ReaderSession session;
    final UidOrder uidOrder = new UidOrder();
    final LabelSearch labelSearch = new LabelSearch();
    final RrhfHousekeeping housekeeping = new RrhfHousekeeping();

    RrhfDriver(ReaderSession session) {
        this.session = session;
    }

    @Override
    public InventoryResult inventory(CommandChannel channel) {
        InventoryResult labels = labels(channel);
        List<TagRead> tags = new ArrayList<>(labels.tags());
        try {
            card(channel).ifPresent(tags::add);
            return new InventoryResult(tags, labels.complete());
        } catch (ReaderUnavailableException e) {
            if (tags.isEmpty()) {
                throw e;
            }
            return new InventoryResult(tags, false);
        }
    }

    /** All ISO 15693 labels. */
    InventoryResult labels(CommandChannel channel) {
        return labels(channel, labelSearch.ask(channel, RrhfWire.SIXTEEN_SLOT_INVENTORY, ALL_LABELS));
    }

    /** The reply's count is that of the field, and what did not fit the reply comes on request. */
    InventoryResult labels(CommandChannel channel, Frame first) {
        Set<TagRead> tags = new LinkedHashSet<>(readsIn(first).orElseThrow(() -> channel.malformedReplyFailure(first)));
        int total = RrhfErrors.isOk(first) && first.data().length > 0 ? first.dataByte(0) : 0;
        while (tags.size() < total) {
            if (!tags.addAll(more(channel))) {
                return new InventoryResult(List.copyOf(tags), false);
            }
        }
        return new InventoryResult(List.copyOf(tags), true);
    }

    private List<TagRead> more(CommandChannel channel) {
        try {
            return readsIn(channel.send(LIST_MORE)).orElse(List.of());
        } catch (ReaderUnavailableException e) {
            return List.of();
        }
    }

    /** The ISO 14443A card, which this also selects. One that lies still can miss every second call. */
    Optional<TagRead> card(CommandChannel channel) {
        for (int call = 0; call < 2; call++) {
            Frame reply = channel.send(FIND_CARD);
            List<TagRead> cards = readsIn(reply).orElseThrow(() -> channel.malformedReplyFailure(reply));
            if (!cards.isEmpty()) {
                return Optional.of(cards.get(0));
            }
        }
        return Optional.empty();
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        readsIn(frame).ifPresentOrElse(tags -> tags.forEach(reads), () -> session.onMalformedFrame(frame));
    }

    /** Empty if the frame is a list of tags whose length fits none. */
    Optional<List<TagRead>> readsIn(Frame frame) {
        return RrhfRecord.decode(frame, uidOrder);
    }

    /** A reader on the network that does not tell may have older firmware, and push after F007 all the same. */
    @Override
    public PushModeStatus queryPushMode(CommandChannel channel) {
        Optional<Integer> flags = channel.sendIfSupported(RrhfWire.READ_AUTO_INVENTORY)
                .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length > 0)
                .map(reply -> reply.dataByte(0));
        if (flags.isEmpty() && RrhfWire.isUsb(session)) {
            return new PushModeStatus(RrhfErrors.noAutoInventory(session), Duration.ZERO);
        }
        boolean off = flags.filter(bits -> (bits & (RrhfWire.SEARCHES_LABELS | RrhfWire.SEARCHES_CARDS)) == 0)
                .isPresent();
        return new PushModeStatus(off ? RrhfErrors.autoInventoryOff(session) : null, Duration.ZERO);
    }

    @Override
    public void afterOperation(CommandChannel channel, boolean answered) {
        housekeeping.afterOperation(channel, answered);
    }

    @Override
    public boolean needsCleanup() {
        return housekeeping.untidy();
    }

    @Override
    public void cleanUp(CommandChannel channel) {
        housekeeping.tidy(channel);
    }
}

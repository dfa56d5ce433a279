package io.github.camelrfid.internal.protocol.rrhf.driver;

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

/**
 * Runs inventories and decodes pushed reads for one {@code rrhf} reader, and holds what has been learned about that
 * reader.
 */
public final class RrhfDriver implements Driver {

    /** The ISO 15693 request flags for an inventory with the high data rate and 16 time slots. */
    private static final byte INVENTORY_FLAGS = 0x06;

    private static final Request LIST_MORE = Request.of(RrhfCodec.MORE_UIDS).inventory(Duration.ZERO);
    private static final Request FIND_CARD =
            Request.of(RrhfCodec.CARD_INVENTORY).inventory(Duration.ZERO);

    private final ReaderSession session;
    public final UidByteOrder uidOrder = new UidByteOrder();
    public final Iso15693InventoryFallback inventoryFallback = new Iso15693InventoryFallback();
    public final AutoInventoryControl autoInventory = new AutoInventoryControl();

    public RrhfDriver(ReaderSession session) {
        this.session = session;
    }

    @Override
    public InventoryResult inventory(CommandChannel channel) {
        InventoryResult iso15693 = inventoryIso15693(channel);
        List<TagRead> tags = new ArrayList<>(iso15693.tags());
        try {
            inventoryCard(channel).ifPresent(tags::add);
            return new InventoryResult(tags, iso15693.complete());
        } catch (ReaderUnavailableException e) {
            if (tags.isEmpty()) {
                throw e;
            }
            return new InventoryResult(tags, false);
        }
    }

    /** Lists all ISO 15693 tags in the field. */
    public InventoryResult inventoryIso15693(CommandChannel channel) {
        return inventoryIso15693(
                channel, inventoryFallback.send(channel, RrhfCodec.SIXTEEN_SLOT_INVENTORY, INVENTORY_FLAGS));
    }

    /**
     * Completes an ISO 15693 inventory from its first reply. The reply counts all tags in the field, and UIDs that did
     * not fit into the reply are fetched with F002.
     */
    public InventoryResult inventoryIso15693(CommandChannel channel, Frame first) {
        Set<TagRead> tags =
                new LinkedHashSet<>(decodeReads(first).orElseThrow(() -> channel.malformedReplyFailure(first)));
        int total = RrhfErrors.isOk(first) && first.data().length > 0 ? first.dataByte(0) : 0;
        while (tags.size() < total) {
            if (!tags.addAll(fetchMoreUids(channel))) {
                return new InventoryResult(List.copyOf(tags), false);
            }
        }
        return new InventoryResult(List.copyOf(tags), true);
    }

    private List<TagRead> fetchMoreUids(CommandChannel channel) {
        try {
            return decodeReads(channel.send(LIST_MORE)).orElse(List.of());
        } catch (ReaderUnavailableException e) {
            return List.of();
        }
    }

    /**
     * Finds and selects one ISO 14443A card. The command is sent up to twice, because a card that stays in the field
     * can miss every second inventory.
     */
    public Optional<TagRead> inventoryCard(CommandChannel channel) {
        for (int attempt = 0; attempt < 2; attempt++) {
            Frame reply = channel.send(FIND_CARD);
            List<TagRead> cards = decodeReads(reply).orElseThrow(() -> channel.malformedReplyFailure(reply));
            if (!cards.isEmpty()) {
                return Optional.of(cards.get(0));
            }
        }
        return Optional.empty();
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        decodeReads(frame).ifPresentOrElse(tags -> tags.forEach(reads), () -> session.onMalformedFrame(frame));
    }

    /** Returns the reads in a frame, or empty if the frame is an inventory reply with an invalid length. */
    public Optional<List<TagRead>> decodeReads(Frame frame) {
        return RrhfTagDecoder.decode(frame, uidOrder);
    }

    /**
     * Asks the reader whether its auto inventory is on, which makes it push reads. Older firmware may not support this
     * query, but can still push reads after the command F007 (start auto inventory). An Ethernet reader that does not
     * report the setting is therefore assumed to push reads.
     */
    @Override
    public PushModeStatus queryPushMode(CommandChannel channel) {
        Optional<Integer> flags = channel.sendIfSupported(RrhfCodec.READ_AUTO_INVENTORY)
                .filter(reply -> RrhfErrors.isOk(reply) && reply.data().length > 0)
                .map(reply -> reply.dataByte(0));
        if (flags.isEmpty() && RrhfCodec.isUsb(session)) {
            return new PushModeStatus(RrhfErrors.noAutoInventory(session), Duration.ZERO);
        }
        boolean off = flags.filter(
                        bits -> (bits & (RrhfCodec.ISO15693_ENABLED_BIT | RrhfCodec.ISO14443_ENABLED_BIT)) == 0)
                .isPresent();
        return new PushModeStatus(off ? RrhfErrors.autoInventoryOff(session) : null, Duration.ZERO);
    }

    @Override
    public void afterOperation(CommandChannel channel, boolean answered) {
        autoInventory.afterOperation(channel, answered);
    }

    @Override
    public boolean needsCleanup() {
        return autoInventory.needsResume();
    }

    @Override
    public void cleanUp(CommandChannel channel) {
        autoInventory.resumeCardSearch(channel);
    }
}

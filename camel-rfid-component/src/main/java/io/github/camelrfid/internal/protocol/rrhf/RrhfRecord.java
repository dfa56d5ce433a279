package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the reads in a list of tags, asked for or pushed. */
final class RrhfRecord {
    private RrhfRecord() {}

    /** Empty if the frame is such a list, and its length fits none. */
    static Optional<List<TagRead>> decode(Frame frame, UidOrder order) {
        byte[] data = frame.data();
        // F007's reply has room for a UID even where it counts none. What F002 counts is not sure.
        if (!RrhfErrors.isOk(frame) || data.length <= 1 || (data[0] == 0 && frame.code() != RrhfWire.MORE_UIDS)) {
            return Optional.of(List.of());
        }
        return switch (frame.code()) {
            case RrhfWire.ONE_SLOT_INVENTORY,
                    RrhfWire.SIXTEEN_SLOT_INVENTORY,
                    RrhfWire.FULL_INVENTORY,
                    RrhfWire.MORE_UIDS,
                    RrhfWire.AUTO_LABELS -> labelsIn(data, order);
            case RrhfWire.CARD_INVENTORY -> cardIn(data);
            case RrhfWire.AUTO_CARDS -> cardsIn(data);
            default -> Optional.of(List.of());
        };
    }

    /** The count is that of the field, so the frame's length tells how many are in it. */
    private static Optional<List<TagRead>> labelsIn(byte[] data, UidOrder order) {
        if ((data.length - 1) % UidOrder.UID_BYTES != 0) {
            return Optional.empty();
        }
        return Optional.of(order.ids(data, 1).stream()
                .map(id -> TagRead.of(TagType.ISO15693, id))
                .toList());
    }

    /** One UID after its length. What follows it is no part of it. */
    private static Optional<List<TagRead>> cardIn(byte[] data) {
        int size = data[0] & 0xFF;
        if (!TagFields.Uid.CARD.has(size)) {
            return cardsIn(data);
        }
        return size < data.length ? Optional.of(List.of(card(data, 1, size))) : Optional.empty();
    }

    /** The first byte is the length of one UID, or the count of several. */
    private static Optional<List<TagRead>> cardsIn(byte[] data) {
        int allBytes = data.length - 1;
        int count = TagFields.Uid.CARD.has(allBytes) ? 1 : data[0] & 0xFF;
        if (allBytes % count != 0 || !TagFields.Uid.CARD.has(allBytes / count)) {
            return Optional.empty();
        }
        int size = allBytes / count;
        return Optional.of(IntStream.range(0, count)
                .mapToObj(i -> card(data, 1 + i * size, size))
                .toList());
    }

    private static TagRead card(byte[] data, int from, int size) {
        return TagRead.of(TagType.ISO14443A, TagId.of(data, from, from + size));
    }
}

package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.protocol.rrhf.tag.HfTagFields;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the reads in a list of tags, asked for or pushed. */
final class RrhfTagDecoder {
    private RrhfTagDecoder() {}

    /** Empty if the frame is such a list, and its length fits none. */
    static Optional<List<TagRead>> decode(Frame frame, UidByteOrder order) {
        byte[] data = frame.data();
        // F007's reply has room for a UID even where it counts none. What F002 counts is not sure.
        if (!RrhfErrors.isOk(frame) || data.length <= 1 || (data[0] == 0 && frame.code() != RrhfCodec.MORE_UIDS)) {
            return Optional.of(List.of());
        }
        return switch (frame.code()) {
            case RrhfCodec.ONE_SLOT_INVENTORY,
                    RrhfCodec.SIXTEEN_SLOT_INVENTORY,
                    RrhfCodec.FULL_INVENTORY,
                    RrhfCodec.MORE_UIDS,
                    RrhfCodec.AUTO_INVENTORY_ISO15693 -> decodeIso15693Tags(data, order);
            case RrhfCodec.CARD_INVENTORY -> decodeSingleCard(data);
            case RrhfCodec.AUTO_INVENTORY_ISO14443 -> decodeCardList(data);
            default -> Optional.of(List.of());
        };
    }

    /** The count is that of the field, so the frame's length tells how many are in it. */
    private static Optional<List<TagRead>> decodeIso15693Tags(byte[] data, UidByteOrder order) {
        if ((data.length - 1) % UidByteOrder.UID_BYTES != 0) {
            return Optional.empty();
        }
        return Optional.of(order.decode(data, 1).stream()
                .map(id -> TagRead.of(TagType.ISO15693, id))
                .toList());
    }

    /** One UID after its length. What follows it is no part of it. */
    private static Optional<List<TagRead>> decodeSingleCard(byte[] data) {
        int size = data[0] & 0xFF;
        if (!HfTagFields.UidType.ISO14443A.allowsLength(size)) {
            return decodeCardList(data);
        }
        return size < data.length ? Optional.of(List.of(cardRead(data, 1, size))) : Optional.empty();
    }

    /** The first byte is the length of one UID, or the count of several. */
    private static Optional<List<TagRead>> decodeCardList(byte[] data) {
        int allBytes = data.length - 1;
        int count = HfTagFields.UidType.ISO14443A.allowsLength(allBytes) ? 1 : data[0] & 0xFF;
        if (allBytes % count != 0 || !HfTagFields.UidType.ISO14443A.allowsLength(allBytes / count)) {
            return Optional.empty();
        }
        int size = allBytes / count;
        return Optional.of(IntStream.range(0, count)
                .mapToObj(i -> cardRead(data, 1 + i * size, size))
                .toList());
    }

    private static TagRead cardRead(byte[] data, int from, int size) {
        return TagRead.of(TagType.ISO14443A, TagId.of(data, from, from + size));
    }
}

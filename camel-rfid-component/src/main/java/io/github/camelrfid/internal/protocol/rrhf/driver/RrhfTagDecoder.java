package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.Frame;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decodes the tag reads in an inventory reply, whether it was requested or pushed. */
final class RrhfTagDecoder {
    private RrhfTagDecoder() {}

    /** Returns the reads in a frame, or empty if the frame is an inventory reply with an invalid length. */
    static Optional<List<TagRead>> decode(Frame frame, UidByteOrder order) {
        byte[] data = frame.data();
        // The first data byte is a tag count, and 0 means that no tag was found. The count must be checked, because the
        // reply to F007 (start auto inventory) has a UID field even if there is no tag. In the reply to F002 (fetch
        // more UIDs), the meaning of the first byte is not known, so it is not checked.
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

    /**
     * Decodes the UIDs of ISO 15693 tags. Their number is derived from the frame's length. The count in the first byte
     * cannot be used, because it includes tags that did not fit into this frame.
     */
    private static Optional<List<TagRead>> decodeIso15693Tags(byte[] data, UidByteOrder order) {
        if ((data.length - 1) % UidByteOrder.UID_BYTES != 0) {
            return Optional.empty();
        }
        return Optional.of(order.decode(data, 1).stream()
                .map(id -> TagRead.of(TagType.ISO15693, id))
                .toList());
    }

    /** Decodes a length byte followed by one UID. Any further bytes are padding. */
    private static Optional<List<TagRead>> decodeSingleCard(byte[] data) {
        int size = data[0] & 0xFF;
        if (!UidType.ISO14443A.allowsLength(size)) {
            return decodeCardList(data);
        }
        return size < data.length ? Optional.of(List.of(cardRead(data, 1, size))) : Optional.empty();
    }

    /**
     * Decodes the UIDs of one or more cards. The first byte is either the length of a single UID, or the number of
     * UIDs, which all have the same length. That byte is ignored if the remaining bytes have the length of a single
     * UID.
     */
    private static Optional<List<TagRead>> decodeCardList(byte[] data) {
        int allBytes = data.length - 1;
        int count = UidType.ISO14443A.allowsLength(allBytes) ? 1 : data[0] & 0xFF;
        if (allBytes % count != 0 || !UidType.ISO14443A.allowsLength(allBytes / count)) {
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

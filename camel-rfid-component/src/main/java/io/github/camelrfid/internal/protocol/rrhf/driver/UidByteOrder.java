package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.event.TagId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Detects and remembers the byte order in which a reader sends ISO 15693 UIDs. The order is not documented, but the
 * most significant byte of every UID is E0.
 */
public final class UidByteOrder {
    public static final int UID_BYTES = 8;

    private static final byte E0 = (byte) 0xE0;
    /**
     * The manufacturer codes of ST, NXP, Infineon, Texas Instruments, Fujitsu, EM and Maxim. This code follows E0 in a
     * UID.
     */
    private static final Set<Integer> COMMON_MANUFACTURERS = Set.of(0x02, 0x04, 0x05, 0x07, 0x08, 0x16, 0x2B);

    private volatile @Nullable Boolean reversed;

    /** Decodes the UIDs from index {@code from} to the end of the data into ids that begin with E0. */
    public List<TagId> decode(byte[] data, int from) {
        for (int at = from; at < data.length; at += UID_BYTES) {
            if ((data[at] == E0) != (data[at + UID_BYTES - 1] == E0)) {
                reversed = data[at] != E0;
            }
        }
        List<TagId> ids = new ArrayList<>();
        for (int at = from; at < data.length; at += UID_BYTES) {
            byte[] uid = Arrays.copyOfRange(data, at, at + UID_BYTES);
            ids.add(TagId.of(isReversed(uid) ? reverse(uid) : uid));
        }
        return ids;
    }

    /** Returns a UID in the reader's byte order. The order is known once the reader has listed a tag. */
    public byte[] encode(TagId id) {
        return Boolean.TRUE.equals(reversed) ? reverse(id.bytes()) : id.bytes();
    }

    /**
     * Returns the byte sequences by which the reader might address the tag. Until the reader has reported a tag, its
     * byte order is unknown, so the UID is returned in both orders.
     */
    public List<byte[]> candidateEncodings(TagId id) {
        return reversed == null ? List.of(reverse(id.bytes()), id.bytes()) : List.of(encode(id));
    }

    private boolean isReversed(byte[] uid) {
        if (uid[0] != uid[UID_BYTES - 1] && (uid[0] == E0 || uid[UID_BYTES - 1] == E0)) {
            return uid[0] != E0;
        }
        Boolean known = reversed;
        if (known == null && uid[0] == E0) {
            // This UID has E0 at both ends, so either end could be its start. The second byte of a UID is the
            // manufacturer code, so guess the byte order from the end at which a common manufacturer code appears.
            // Store the guess, because requests must use the reader's byte order. If the guess is wrong, the next UID
            // with E0 at only one end corrects it.
            known = !COMMON_MANUFACTURERS.contains(uid[1] & 0xFF)
                    && COMMON_MANUFACTURERS.contains(uid[UID_BYTES - 2] & 0xFF);
            reversed = known;
        }
        return Boolean.TRUE.equals(known);
    }

    public static byte[] reverse(byte[] uid) {
        byte[] result = new byte[uid.length];
        for (int i = 0; i < uid.length; i++) {
            result[i] = uid[uid.length - 1 - i];
        }
        return result;
    }
}

package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.event.TagId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Learns which way round a reader sends ISO 15693 UIDs, from where their E0 stands. */
public final class UidByteOrder {
    public static final int UID_BYTES = 8;

    private static final byte E0 = (byte) 0xE0;
    /** ST, NXP, Infineon, Texas Instruments, Fujitsu, EM and Maxim: the byte beside E0 names the chip's maker. */
    private static final Set<Integer> COMMON_MANUFACTURERS = Set.of(0x02, 0x04, 0x05, 0x07, 0x08, 0x16, 0x2B);

    private volatile @Nullable Boolean reversed;

    /** The UIDs that fill the data from this place on, E0 first. */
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

    /** The UID as the reader gives and takes it. That is known once it has listed the tag. */
    public byte[] encode(TagId id) {
        return Boolean.TRUE.equals(reversed) ? reverse(id.bytes()) : id.bytes();
    }

    /** How the reader may spell a UID: both ways round, until it has listed a label. */
    public List<byte[]> candidateEncodings(TagId id) {
        return reversed == null ? List.of(reverse(id.bytes()), id.bytes()) : List.of(encode(id));
    }

    private boolean isReversed(byte[] uid) {
        if (uid[0] != uid[UID_BYTES - 1] && (uid[0] == E0 || uid[UID_BYTES - 1] == E0)) {
            return uid[0] != E0;
        }
        Boolean known = reversed;
        if (known == null && uid[0] == E0) {
            // A guess that the next plain UID corrects. It is kept, so that the tag is addressed as it came.
            known = !COMMON_MANUFACTURERS.contains(uid[1] & 0xFF)
                    && COMMON_MANUFACTURERS.contains(uid[UID_BYTES - 2] & 0xFF);
            reversed = known;
        }
        return Boolean.TRUE.equals(known);
    }

    public static byte[] reverse(byte[] uid) {
        byte[] turned = new byte[uid.length];
        for (int i = 0; i < uid.length; i++) {
            turned[i] = uid[uid.length - 1 - i];
        }
        return turned;
    }
}

package io.github.camelrfid.simulator.internal;

import java.util.List;

/** How bytes travel on one link: as they are, or in USB reports. */
public interface Packing {

    Packing STREAM = new Packing() {
        @Override
        public byte[] unpack(byte[] written) {
            return written;
        }

        @Override
        public List<byte[]> pack(List<byte[]> frames) {
            return frames.isEmpty() ? List.of() : List.of(Bytes.join(frames));
        }
    };

    byte[] unpack(byte[] written);

    /** Returns what the host is handed for these frames, one element a call. */
    List<byte[]> pack(List<byte[]> frames);

    /** Tells whether a frame can arrive in pieces. */
    default boolean divisible() {
        return true;
    }
}

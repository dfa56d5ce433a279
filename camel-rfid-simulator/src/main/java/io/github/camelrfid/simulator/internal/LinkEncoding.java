package io.github.camelrfid.simulator.internal;

import java.util.List;

/** How bytes travel on one link: as they are, or in USB reports. */
public interface LinkEncoding {

    LinkEncoding STREAM = new LinkEncoding() {
        @Override
        public byte[] decode(byte[] written) {
            return written;
        }

        @Override
        public List<byte[]> encode(List<byte[]> frames) {
            return frames.isEmpty() ? List.of() : List.of(Bytes.join(frames));
        }
    };

    byte[] decode(byte[] written);

    /** Returns what the host is handed for these frames, one element a call. */
    List<byte[]> encode(List<byte[]> frames);

    /** Tells whether a frame can arrive in pieces. */
    default boolean canSplitFrames() {
        return true;
    }
}

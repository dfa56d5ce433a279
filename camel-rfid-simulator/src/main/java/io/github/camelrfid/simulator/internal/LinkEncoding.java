package io.github.camelrfid.simulator.internal;

import java.util.List;

/** How frames are carried on a link: as a plain byte stream or in USB HID reports. */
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

    /** Encodes frames for the host. Each element of the result is delivered in a separate call. */
    List<byte[]> encode(List<byte[]> frames);

    /** Returns whether a frame can be delivered in several pieces. */
    default boolean canSplitFrames() {
        return true;
    }
}

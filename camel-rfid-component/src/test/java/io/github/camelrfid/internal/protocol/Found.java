package io.github.camelrfid.internal.protocol;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.text.Hex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a framer found. */
final class Found implements FrameDecoder.Sink {
    final List<Frame> frames = new ArrayList<>();
    long noise;

    static Found in(FrameDecoder decoder, byte[]... pieces) {
        Found found = new Found();
        Arrays.stream(pieces).forEach(piece -> decoder.feed(piece, found));
        return found;
    }

    static Found untilIdle(FrameDecoder decoder, byte[]... pieces) {
        Found found = in(decoder, pieces);
        decoder.onIdle(found);
        return found;
    }

    @Override
    public void onFrame(Frame frame) {
        frames.add(frame);
    }

    @Override
    public void onNoise(byte[] bytes, int from, int to) {
        noise += to - from;
    }

    List<String> hex() {
        return frames.stream().map(frame -> Hex.format(frame.raw())).toList();
    }
}

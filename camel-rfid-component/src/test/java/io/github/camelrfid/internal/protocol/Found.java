package io.github.camelrfid.internal.protocol;

import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Framer;
import io.github.camelrfid.internal.text.Hex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a framer found. */
final class Found implements Framer.Sink {
    final List<Frame> frames = new ArrayList<>();
    long noise;

    static Found in(Framer framer, byte[]... pieces) {
        Found found = new Found();
        Arrays.stream(pieces).forEach(piece -> framer.feed(piece, found));
        return found;
    }

    static Found untilIdle(Framer framer, byte[]... pieces) {
        Found found = in(framer, pieces);
        framer.idle(found);
        return found;
    }

    @Override
    public void frame(Frame frame) {
        frames.add(frame);
    }

    @Override
    public void noise(byte[] bytes, int from, int to) {
        noise += to - from;
    }

    List<String> hex() {
        return frames.stream().map(frame -> Hex.format(frame.raw())).toList();
    }
}

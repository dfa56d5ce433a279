package io.github.camelrfid.internal.protocol;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.text.Hex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Records the frames that a decoder emits, and counts the bytes that it discards as noise. */
final class RecordingFrameSink implements FrameDecoder.Sink {
    final List<Frame> frames = new ArrayList<>();
    long noiseBytes;

    static RecordingFrameSink feed(FrameDecoder decoder, byte[]... pieces) {
        RecordingFrameSink sink = new RecordingFrameSink();
        Arrays.stream(pieces).forEach(piece -> decoder.feed(piece, sink));
        return sink;
    }

    static RecordingFrameSink feedUntilIdle(FrameDecoder decoder, byte[]... pieces) {
        RecordingFrameSink sink = feed(decoder, pieces);
        decoder.onIdle(sink);
        return sink;
    }

    @Override
    public void onFrame(Frame frame) {
        frames.add(frame);
    }

    @Override
    public void onNoise(byte[] bytes, int from, int to) {
        noiseBytes += to - from;
    }

    List<String> hex() {
        return frames.stream().map(frame -> Hex.format(frame.raw())).toList();
    }
}

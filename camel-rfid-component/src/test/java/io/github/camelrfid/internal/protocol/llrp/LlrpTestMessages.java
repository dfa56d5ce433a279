package io.github.camelrfid.internal.protocol.llrp;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFrameDecoder;
import io.github.camelrfid.internal.protocol.llrp.report.TagReportDecoder;
import io.github.camelrfid.internal.text.Hex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds and splits the bytes that an LLRP reader sends. */
final class LlrpTestMessages {
    /** What a frame decoder found in a stream. */
    static final class Decoded implements FrameDecoder.Sink {
        final List<Frame> frames = new ArrayList<>();
        final List<String> failures = new ArrayList<>();
        long noiseBytes;

        @Override
        public void onFrame(Frame frame) {
            frames.add(frame);
        }

        @Override
        public void onNoise(byte[] bytes, int from, int to) {
            noiseBytes += to - from;
        }

        @Override
        public void onBroken(String reason) {
            failures.add(reason);
        }
    }

    private LlrpTestMessages() {}

    static Decoded split(byte[]... pieces) {
        Decoded decoded = new Decoded();
        FrameDecoder decoder = new LlrpFrameDecoder();
        Arrays.stream(pieces).forEach(piece -> decoder.feed(piece, decoded));
        return decoded;
    }

    static Frame frame(String hex) {
        return LlrpFrameDecoder.toFrame(Hex.parse(hex));
    }

    static String message(int type, int id, String body) {
        return "%04X%08X%08X%s".formatted(0x400 | type, 10 + body.length() / 2, id, body);
    }

    static String parameter(int type, String content) {
        return "%04X%04X%s".formatted(type, 4 + content.length() / 2, content);
    }

    static String custom(long vendor, int subtype, String data) {
        return parameter(1023, "%08X%08X%s".formatted(vendor, subtype, data));
    }

    /** Returns a tag read (a TagReportData parameter) in hex, with a 96-bit EPC followed by the given parameters. */
    static String entry(String epc, String values) {
        return parameter(240, "8D" + epc + values);
    }

    static String report(String... entries) {
        return message(61, 0, String.join("", entries));
    }

    /** Returns a READER_EVENT_NOTIFICATION message in hex, with a timestamp in microseconds since 1970. */
    static String notification(long micros, String event) {
        return message(63, 0, parameter(246, parameter(128, "%016X".formatted(micros)) + event));
    }

    /** Decodes a report that must be intact. */
    static List<TagRead> reads(TagReportDecoder decoder, String report) {
        List<TagRead> reads = new ArrayList<>();
        assertThat(decoder.decode(frame(report).data(), reads::add)).isTrue();
        return reads;
    }
}

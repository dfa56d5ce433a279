package io.github.camelrfid.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.benchmarks.load.PolledStubReader;
import io.github.camelrfid.benchmarks.load.ReaderFrames;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Checks that the baselines do the same work as the component, which makes the comparison fair. */
class BaselinesTest {
    private static final byte[] EPC = ReaderFrames.sgtin(6789);

    @Test
    void decoderSkipsCorruptFrameAndReassemblesSplitFrame() {
        byte[] good = ReaderFrames.mmPush(EPC);
        byte[] damaged = ReaderFrames.mmPush(EPC);
        damaged[10] ^= 1;
        EmbeddedChannel channel = new EmbeddedChannel(new MmNettyDecoder());

        channel.writeInbound(
                Unpooled.wrappedBuffer(damaged),
                Unpooled.wrappedBuffer(good, 0, 9),
                Unpooled.wrappedBuffer(good, 9, good.length - 9));

        assertThat(channel.inboundMessages())
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(new BaselineRead(EPC, 0x3000, 1, -55));
    }

    @Test
    void socketPollerParsesEveryTag() throws IOException {
        try (PolledStubReader reader = PolledStubReader.open(100);
                SohSocketPoller poller = new SohSocketPoller(reader.port())) {
            assertThat(poller.poll())
                    .hasSize(100)
                    .last()
                    .usingRecursiveComparison()
                    .isEqualTo(new BaselineRead(ReaderFrames.sgtin(99), 0x3000, 1, -55));
        }
    }

    @Test
    void baselineJsonEqualsComponentJsonExceptIdAndTime() throws IOException {
        String baseline = new ReadToJsonProcessor("dock").json(new BaselineRead(EPC, 0x3000, 1, -55));
        TagRead read = new TagRead(TagType.GEN2, TagId.of(EPC), 0x3000, 1, -55, null);

        assertThat(withoutIdAndTime(baseline))
                .isEqualTo(withoutIdAndTime(
                        TagEvent.of(read, "dock", Instant.now()).toJson()));
    }

    private static String withoutIdAndTime(String json) {
        return json.replaceAll("(\"(?:eventId|time)\":)\"[^\"]+\"", "$1");
    }
}

package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.apache.camel.ProducerTemplate;

/**
 * A fault scenario in which the reader sends a truncated copy of a frame before the complete frame ({@link Fault#cut}).
 * Every read must still arrive, and every command must succeed.
 */
final class TruncatedFrameScenario extends FaultScenario {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    /**
     * How many of this scenario's faults count towards the target of {@link FaultTest}. That test ends when all
     * scenarios together have injected the target number of faults. This scenario injects faults very often, so without
     * a cap it would end the test before the other scenarios had injected enough.
     */
    private static final int COUNTED_FAULTS = 10;

    /** The pause between bursts, which leaves CPU time for the other scenarios. */
    private static final Duration PAUSE = Duration.ofMillis(200);

    private final ProducerTemplate template;
    private final String info;
    private final Set<String> sent = new HashSet<>();

    TruncatedFrameScenario(CamelRfidExtension fixture, String name, SimulatedReader reader, long seed) {
        super(name, reader.readContinuously(true), seed);
        String link = fixture.serveTcp(reader) + "?readerName=" + name + "&timeout=10s";
        template = fixture.context().createProducerTemplate();
        info = link + "&operation=info";
        reader.inject(
                Fault.cut().randomly(0.5, random.nextLong()),
                Fault.cut().onPushes().randomly(0.5, random.nextLong()));
        // This scenario needs a consumer that does not poll. The soh protocol does not support source=push, so a
        // polling consumer with its scheduler switched off is used instead. That consumer still delivers the tags in
        // any inventory reply that the reader sends without a request.
        String source = reader instanceof SohReader ? "&startScheduler=false" : "&source=push";
        consume(fixture, link + "&exceptionHandler=#drops" + source, 0);
    }

    @Override
    void step() {
        assertThat(template.send(info, exchange -> {}).getException())
                .as("a command to %s", this)
                .isNull();
        for (int n = 0; n < 20; n++) {
            String serial = HEX.toHexDigits(random.nextLong());
            SimulatedTag tag = reader instanceof RrhfReader
                    ? Iso15693Tag.icode("E00401" + serial.substring(0, 8) + "01")
                    : Gen2Tag.of("E2801170" + serial);
            sent.add(tag.id());
            reader.push(tag);
        }
        CamelRfidExtension.await().pollDelay(PAUSE).until(() -> completed.size() >= sent.size());
    }

    @Override
    long faultCount() {
        return Math.min(super.faultCount(), COUNTED_FAULTS);
    }

    @Override
    void verify(Map<String, Long> totals) {
        assertThat(completed.stream().filter(id -> !sent.contains(id)))
                .as("invented by %s", this)
                .isEmpty();
        assertThat(sent.stream().filter(id -> !completed.contains(id)))
                .as("lost by %s", this)
                .isEmpty();
        addTotal(totals, "cut frames: cuts", reader.faultCount());
        addTotal(totals, "cut frames: reads", sent.size());
    }
}

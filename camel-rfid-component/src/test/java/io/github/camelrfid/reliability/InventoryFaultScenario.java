package io.github.camelrfid.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.LlrpReader;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Polls a reader while faults are injected into its replies. Meanwhile, the scenario repeatedly writes to one of the
 * reader's two tags.
 */
final class InventoryFaultScenario extends FaultScenario {
    private final List<String> ids;
    private final TagWriteOutcomeChecker writes;
    private final Supplier<String> otherTagMemory;
    private final String otherTagMemoryBefore;

    InventoryFaultScenario(CamelRfidExtension fixture, String name, SimulatedReader reader, long seed) {
        super(name, reader, seed);
        String link = linkUri(fixture);
        if (reader instanceof RrhfReader) {
            Iso15693Tag other = Iso15693Tag.icode("E004015000000001");
            Iso15693Tag target = Iso15693Tag.icode("E004015000000002");
            reader.add(other, target);
            writes = TagWriteOutcomeChecker.of(fixture, reader, link, target);
            otherTagMemory = () -> other.memory(0, 50);
        } else {
            Gen2Tag other = Gen2Tag.of(epc(1)).rssiDbm(-30);
            Gen2Tag target = Gen2Tag.of(epc(2)).rssiDbm(-60);
            reader.add(other, target);
            writes = TagWriteOutcomeChecker.of(fixture, reader, link, target);
            otherTagMemory = () -> other.memory(Gen2Tag.Bank.USER, 0, 100);
        }
        ids = reader.tags().stream().map(SimulatedTag::id).toList();
        otherTagMemoryBefore = otherTagMemory.get();
        // Inject random bytes only for soh and llrp. With mm, random bytes that follow a truncated frame would complete
        // it with a valid 8-bit checksum once in 256 times. The component would then report a tag that does not exist.
        injectFaults(
                0.02,
                reader instanceof SohReader || reader instanceof LlrpReader
                        ? new Fault[] {Fault.truncate(), Fault.noise()}
                        : new Fault[] {Fault.truncate()});
        consume(fixture, link + "&exceptionHandler=#drops&delay=5", 0.01);
    }

    @Override
    void step() {
        writes.write();
    }

    @Override
    void verify(Map<String, Long> totals) {
        long before = completions.get();
        CamelRfidExtension.awaitUntil(() -> completions.get() > before + 4);
        assertThat(completed).as("tags of %s", this).containsExactlyInAnyOrderElementsOf(ids);
        assertThat(otherTagMemory.get()).as("the other tag of %s", this).isEqualTo(otherTagMemoryBefore);
        writes.verify(totals);
        addTotal(totals, "inventory: reads", completions.get());
    }
}

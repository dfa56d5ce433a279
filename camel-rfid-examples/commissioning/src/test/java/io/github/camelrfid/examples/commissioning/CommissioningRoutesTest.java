package io.github.camelrfid.examples.commissioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Gen2Tag.Area;
import io.github.camelrfid.simulator.Gen2Tag.Bank;
import io.github.camelrfid.simulator.Gen2Tag.Lock;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.SimulatedTag;
import io.github.camelrfid.simulator.Simulator;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.Main;
import org.apache.camel.main.MainListenerSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CommissioningRoutesTest {
    private static final String BLANK = "E28068940000502458951234";

    private final Main application = CommissioningRoutes.application();
    private final Queue<String> log = new ConcurrentLinkedQueue<>();
    private final MmReader reader = Simulator.mm("default");

    @AfterEach
    void stop() {
        application.stop();
        Simulator.reset();
    }

    private void start() {
        application.addOverrideProperty("tagPassword", "1A2B3C4D");
        application.addMainListener(new MainListenerSupport() {
            @Override
            public void afterConfigure(BaseMainSupport main) {
                main.getCamelContext().getCamelContextExtension().addLogListener((exchange, logger, line) -> {
                    log.add(line);
                    return line;
                });
            }
        });
        application.start();
    }

    private void awaitLines(int count) {
        await().atMost(Duration.ofSeconds(60)).until(() -> log.size() >= count);
    }

    @Test
    void onlyTheBlankTagIsCommissioned() {
        List<SimulatedTag> others =
                reader.tags().stream().filter(tag -> !tag.id().equals(BLANK)).toList();
        List<String> otherIds = others.stream().map(SimulatedTag::id).toList();
        Gen2Tag blank = (Gen2Tag) reader.tags().stream()
                .filter(tag -> tag.id().equals(BLANK))
                .findFirst()
                .orElseThrow();
        blank.memory(Bank.TID, 3, "FFC000001234");

        start();
        awaitLines(1);

        assertThat(log).containsExactly("Commissioned " + blank.id());
        assertThat(Epc.decode(blank.id()).uri()).isEqualTo("urn:epc:id:sgtin:0614141.812345.4660");
        assertThat(blank.memory(Bank.RESERVED, 2, 2)).isEqualTo("1A2B3C4D");
        assertThat(List.of(blank.lock(Area.EPC), blank.lock(Area.ACCESS_PASSWORD)))
                .containsOnly(Lock.LOCKED);
        assertThat(others).map(SimulatedTag::id).isEqualTo(otherIds);
    }

    @Test
    void anIneffectiveLockIsDetectedAndTheNextTagIsCommissioned() {
        reader.inject(Fault.forgetWrite().on(0x26));

        start();
        awaitLines(1);
        Gen2Tag next = Gen2Tag.of("E20000000000000000000002");
        reader.add(next);
        awaitLines(2);

        assertThat(log)
                .satisfiesExactly(
                        first -> assertThat(first).contains("aside: verifying the lock failed"),
                        second -> assertThat(second).isEqualTo("Commissioned " + next.id()));
    }

    @Test
    void aTagThatRefusesItsEpcIsPutAside() {
        reader.clear().add(Gen2Tag.of(BLANK).lock(Area.EPC, Lock.LOCKED_FOR_EVER));

        start();
        awaitLines(1);

        assertThat(log)
                .singleElement()
                .asString()
                .contains("Put " + BLANK + " aside: writing the EPC failed", "locked");
        assertThat(reader.changes()).hasSize(1);
    }
}

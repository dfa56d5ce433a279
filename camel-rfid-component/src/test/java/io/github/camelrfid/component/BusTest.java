package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Rs485Bus;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import java.time.Duration;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BusTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static SimulatedReader reader(String protocol, int address) {
        SimulatedReader reader =
                protocol.equals("mm") ? new MmReader().readerAddress(address) : new SohReader().readerAddress(address);
        return reader.add(Gen2Tag.of(epc(address)));
    }

    @ParameterizedTest
    @CsvSource({"mm,true", "mm,false", "soh,true", "soh,false"})
    void threeReadersShareOnePortAndADeadOneTakesNoneDown(String protocol, boolean echo) {
        SimulatedReader dead = reader(protocol, 3);
        String uri = rig.serial(
                Rs485Bus.of(reader(protocol, 1), reader(protocol, 2), dead).echo(echo));
        dead.powerOff();
        String options = "?linkEvents=true&timeout=500ms&delay=20&readerAddress=";

        Inbox third = rig.consume(uri + options + "3&readerName=third");
        Inbox first = rig.consume(uri + options + "1");
        Inbox second = rig.consume(uri + options + "0x02");

        third.first(LinkEvent.class, event -> event.type() == EventType.LINK_DOWN);
        first.atLeast(first.events().size() + 10);
        second.atLeast(second.events().size() + 10);
        dead.powerOn();
        third.first(epc(3));
        assertThat(first.ids()).containsOnly(epc(1));
        assertThat(second.ids()).containsOnly(epc(2));
        assertThat(third.ids()).containsOnly(epc(3));
        assertThat(second.first(epc(2)).reader()).endsWith("@2");
        assertThat(first.events(LinkEvent.class)).extracting(LinkEvent::type).containsExactly(EventType.LINK_UP);
        assertThat(rig.logs().problems()).singleElement().asString().contains("third");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mm", "soh"})
    void aNeighboursLateReplyGoesToTheNeighbour(String protocol) {
        SimulatedReader slow = reader(protocol, 1);
        slow.inject(Fault.delay(Duration.ofMillis(450)).on(0x18, 0x20).times(3));
        String uri = rig.tcp(Rs485Bus.of(slow, reader(protocol, 2))) + "?timeout=300ms&delay=1&readerAddress=";

        Inbox first = rig.consume(uri + 1);
        Inbox second = rig.consume(uri + 2);

        first.atLeast(6);
        second.atLeast(6);
        assertThat(first.ids()).containsOnly(epc(1));
        assertThat(second.ids()).containsOnly(epc(2));
    }
}

package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.epc;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.Rs485Bus;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests several addressed readers on one RS-485 bus. */
@Tag("slow")
class Rs485BusTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private static SimulatedReader reader(String protocol, int address) {
        SimulatedReader reader =
                protocol.equals("mm") ? new MmReader().readerAddress(address) : new SohReader().readerAddress(address);
        return reader.add(Gen2Tag.of(epc(address)));
    }

    @ParameterizedTest
    @CsvSource({"mm,true", "mm,false", "soh,true", "soh,false"})
    void threeReadersShareOnePortAndADeadReaderDoesNotAffectTheOthers(String protocol, boolean echo) {
        SimulatedReader dead = reader(protocol, 3);
        String uri = fixture.serveSerial(
                Rs485Bus.of(reader(protocol, 1), reader(protocol, 2), dead).echo(echo));
        dead.powerOff();
        String options = "?linkEvents=true&timeout=500ms&delay=20&readerAddress=";

        EventCollector third = fixture.consume(uri + options + "3&readerName=third");
        EventCollector first = fixture.consume(uri + options + "1");
        EventCollector second = fixture.consume(uri + options + "0x02");

        third.awaitFirst(LinkEvent.class, event -> event.type() == EventType.LINK_DOWN);
        first.awaitAtLeast(first.events().size() + 10);
        second.awaitAtLeast(second.events().size() + 10);
        dead.powerOn();
        third.awaitFirst(epc(3));
        assertThat(first.tagIds()).containsOnly(epc(1));
        assertThat(second.tagIds()).containsOnly(epc(2));
        assertThat(third.tagIds()).containsOnly(epc(3));
        assertThat(second.awaitFirst(epc(2)).reader()).endsWith("@2");
        assertThat(first.events(LinkEvent.class)).extracting(LinkEvent::type).containsExactly(EventType.LINK_UP);
        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("third");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mm", "soh"})
    void aLateReplyGoesToTheRouteOfTheReaderThatSentIt(String protocol) {
        SimulatedReader slow = reader(protocol, 1);
        slow.inject(Fault.delay(Duration.ofMillis(450)).on(0x18, 0x20).times(3));
        String uri = fixture.serveTcp(Rs485Bus.of(slow, reader(protocol, 2))) + "?timeout=300ms&delay=1&readerAddress=";

        EventCollector first = fixture.consume(uri + 1);
        EventCollector second = fixture.consume(uri + 2);

        first.awaitAtLeast(6);
        second.awaitAtLeast(6);
        assertThat(first.tagIds()).containsOnly(epc(1));
        assertThat(second.tagIds()).containsOnly(epc(2));
    }
}

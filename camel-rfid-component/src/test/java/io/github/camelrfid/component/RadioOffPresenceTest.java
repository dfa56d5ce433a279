package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.PresenceAssertions.awaitEvents;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.github.camelrfid.testing.OperationClient;
import io.github.camelrfid.testing.PresenceAssertions;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests presence while an operation has switched the radio off. The reader then reports an empty field, although its
 * tags are still there.
 */
@Tag("slow")
class RadioOffPresenceTest {
    private static final String PRESENCE = "?emit=presence&zone=dock&departAfter=600ms&delay=10&source=";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @CsvSource({
        "soh,inventory,setRadio,false",
        "soh,database,setRadio,false",
        "rrhf,inventory,setRadio,false",
        "rrhf,push,setRadio,false",
        "rrhf,inventory,setLowPowerMode,true"
    })
    void aTagDepartsOnlyOnceTheRadioIsOnAgain(String protocol, String source, String operation, boolean stopping) {
        String tagId = protocol.equals("soh") ? SGTIN : ISO15693_UID;
        SimulatedReader reader = protocol.equals("soh")
                ? new SohReader().add(Gen2Tag.of(SGTIN))
                : new RrhfReader().add(Iso15693Tag.icode(ISO15693_UID));
        String uri = fixture.serveTcp(reader.readContinuously(!source.equals("inventory")));
        EventCollector collector = fixture.consume(uri + PRESENCE + source);
        OperationClient client = OperationClient.allowingAll(fixture, uri);
        awaitEvents(collector, tagId, "arrived dock");

        client.call(operation, "{'on':%s}", stopping);
        PresenceAssertions.assertNoNewEvents(collector, Duration.ofMillis(1500));
        reader.clear();
        client.call(operation, "{'on':%s}", !stopping);

        awaitEvents(collector, tagId, "arrived dock", "departed dock");
    }

    @Test
    void aReadAfterAPowerCutShowsThatTheRadioIsOn() {
        SimulatedReader reader = new SohReader();
        String uri = fixture.serveTcp(reader);
        EventCollector collector = fixture.consume(uri + PRESENCE + "inventory");
        OperationClient.allowingAll(fixture, uri).call("setRadio", "{'on':false}");

        reader.powerOff();
        reader.powerOn();
        reader.add(Gen2Tag.of(SGTIN));
        awaitEvents(collector, SGTIN, "arrived dock");
        reader.clear();

        awaitEvents(collector, SGTIN, "arrived dock", "departed dock");
    }
}

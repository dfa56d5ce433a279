package io.github.camelrfid.component;

import static io.github.camelrfid.testing.Rig.LABEL;
import static io.github.camelrfid.testing.Rig.SGTIN;
import static io.github.camelrfid.testing.Story.expect;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Iso15693Tag;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.Desk;
import io.github.camelrfid.testing.Inbox;
import io.github.camelrfid.testing.Rig;
import io.github.camelrfid.testing.Story;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reader whose radio an operation has stopped reports an empty field, although its tags are still there. */
class RadioOffPresenceTest {
    private static final String PRESENCE = "?emit=presence&zone=dock&departAfter=600ms&delay=10&source=";

    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({
        "soh,inventory,setRadio,false",
        "soh,database,setRadio,false",
        "rrhf,inventory,setRadio,false",
        "rrhf,push,setRadio,false",
        "rrhf,inventory,setLowPowerMode,true"
    })
    void aTagDepartsOnlyOnceTheRadioIsOnAgain(String protocol, String source, String operation, boolean stopping) {
        String tagId = protocol.equals("soh") ? SGTIN : LABEL;
        SimulatedReader reader = protocol.equals("soh")
                ? new SohReader().add(Gen2Tag.of(SGTIN))
                : new RrhfReader().add(Iso15693Tag.icode(LABEL));
        String uri = rig.tcp(reader.readContinuously(!source.equals("inventory")));
        Inbox inbox = rig.consume(uri + PRESENCE + source);
        Desk desk = Desk.open(rig, uri);
        expect(inbox, tagId, "arrived dock");

        desk.ask(operation, "{'on':%s}", stopping);
        Story.standsStill(inbox, Duration.ofMillis(1500));
        reader.clear();
        desk.ask(operation, "{'on':%s}", !stopping);

        expect(inbox, tagId, "arrived dock", "departed dock");
    }

    @Test
    void aReadAfterAPowerCutShowsThatTheRadioIsOn() {
        SimulatedReader reader = new SohReader();
        String uri = rig.tcp(reader);
        Inbox inbox = rig.consume(uri + PRESENCE + "inventory");
        Desk.open(rig, uri).ask("setRadio", "{'on':false}");

        reader.powerOff();
        reader.powerOn();
        reader.add(Gen2Tag.of(SGTIN));
        expect(inbox, SGTIN, "arrived dock");
        reader.clear();

        expect(inbox, SGTIN, "arrived dock", "departed dock");
    }
}

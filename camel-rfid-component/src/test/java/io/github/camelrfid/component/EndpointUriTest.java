package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.ISO15693_UID;
import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import java.util.List;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the parsing and validation of endpoint URIs and component options. */
class EndpointUriTest {
    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            rfid:alien:sim                                     | Choose from soh, mm, rrhf, llrp
            rfid:mm                                            | names no transport
            rfid:mm:tpc:localhost                              | Choose from tcp, serial, usb, listen, sim
            rfid:mm:tcp                                        | needs an address
            rfid:mm:serial                                     | needs an address
            rfid:mm:tcp:localhost:99999                        | outside 1 to 65535
            rfid:mm:tcp:localhost:http                         | is not in the form host or host:port
            rfid:rrhf:serial:COM3                              | no transport serial
            rfid:soh:usb                                       | no transport usb
            rfid:rrhf:usb:/dev/hidraw0                         | vendor:product in hex, such as 1781:0C10
            rfid:mm:usb:04D8                                   | is not a USB address
            rfid:mm:sim?minRsi=-60                             | Unknown option 'minRsi'. Did you mean 'minRssi'?
            rfid:mm:serial:COM3?baud=9600                      | Did you mean 'baudRate'?
            rfid:mm:sim:dock&emit=presence                     | options begin with ?
            rfid:mm:sim:emit=presence                          | options begin with ?
            rfid:mm:sim?readerName=a?minRssi=-60               | readerName contains another option
            rfid:mm:sim?readerName=a;emit=presence             | are joined by &
            rfid:mm:sim?readerName=a,arg.bank=user             | are joined by &
            rfid:mm:sim?linkEvents=yes                         | linkEvents must be true or false, not 'yes'
            rfid:mm:sim?arg=user                               | such as arg.bank=user
            rfid:mm:sim?source=database                        | no source=database. Choose from inventory, push
            rfid:soh:sim?source=push                           | Choose from inventory, database
            rfid:mm:sim?source=psuh                            | Did you mean 'push'?
            rfid:mm:sim?emit=round                             | Did you mean 'rounds'?
            rfid:mm:sim?source=push&emit=rounds                | does not poll
            rfid:mm:sim?timeout=0                              | timeout must be from 1ms
            rfid:mm:sim?timeout=soon                           | timeout
            rfid:mm:sim?heartbeat=-1                           | heartbeat
            rfid:mm:sim?queueSize=4294967297                   | queueSize must be a whole number of at most nine digits
            rfid:mm:sim?readerName=a&readerName=b              | readerName has several values
            rfid:mm:sim?baudRate=9600                          | baudRate does not apply to the transport sim
            rfid:mm:sim?framing=bare                           | framing does not apply to the protocol mm
            rfid:mm:serial:COM3?parity=mark                    | Choose from none, odd, even
            rfid:mm:serial:COM3?baudRate=0                     | baudRate must be
            rfid:mm:sim?readerAddress=0                        | from 1 to 65535
            rfid:soh:sim?readerAddress=0x100                   | from 0 to 255
            rfid:rrhf:sim?readerAddress=1                      | have no address
            rfid:soh:serial:COM3?framing=bare&readerAddress=1  | has no address
            rfid:rrhf:sim?minRssi=-60                          | do not report
            rfid:rrhf:sim?antennas=1                           | do not report
            rfid:mm:sim?antennas=1,x                           | 'x' is not an antenna
            rfid:mm:sim?minRssi=60                             | from -128 to 0
            rfid:mm:sim?minRssi=strong                         | minRssi must be a whole number
            rfid:mm:sim?delay=fast                             | delay must be a whole number, or a duration
            rfid:mm:sim?repeatAfter=1.5s                       | such as 500ms, 2s or 1h30m, not '1.5s'
            rfid:mm:sim?ids=shoes                              | 'shoes' can match no tag
            rfid:mm:sim?queueSize=0                            | queueSize must be
            rfid:mm:sim?maxInFlight=0                          | maxInFlight must be
            rfid:mm:listen:4001                                | 127.0.0.1:4001
            rfid:mm:listen:0.0.0.0:4001                        | needs allowedPeers
            rfid:mm:listen:127.0.0.1:4001?allowedPeers=dock    | In allowedPeers, 'dock' is not an IP address
            rfid:mm:listen:127.0.0.1:4001?readerName=dock      | readerNames=192.168.1.20:dock
            """)
    void anInvalidUriFailsTheRouteWithAMessageThatNamesTheProblem(String uri, String message) {
        assertThatThrownBy(() -> fixture.consume(uri)).hasStackTraceContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rfid:mm:tcp:dock-1.local                | dock-1.local
            rfid:mm:tcp://dock-1:4001?timeout=1s    | dock-1:4001
            rfid://MM:TCP:dock-1:4001               | dock-1:4001
            rfid:mm:tcp:[::1]:4001                  | [::1]:4001
            rfid:mm:serial:/dev/ttyUSB0             | /dev/ttyUSB0
            rfid:mm:serial:///dev/ttyUSB0           | /dev/ttyUSB0
            rfid:mm:serial:/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0 | /dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0
            rfid:soh:serial:COM3                    | COM3
            rfid:soh:serial:COM3?delay=1&&timeout=1s | COM3
            rfid:rrhf:sim                           |
            """)
    void commonSpellingsOfAnAddressAreAccepted(String uri, String address) {
        assertThat(fixture.context().getEndpoint(uri, RfidEndpoint.class).getAddress())
                .isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim?colour=20", "sim?port=1", "udp:dock-1"})
    void anUnknownNameWithoutASimilarNameGetsNoSuggestion(String rest) {
        assertThatThrownBy(() -> fixture.context().getEndpoint("rfid:mm:" + rest))
                .hasMessageContaining("Unknown")
                .hasMessageNotContaining("Did you mean");
    }

    @Test
    void aDurationThatWasProbablyMeantInSecondsLogsAWarning() {
        fixture.context().getEndpoint("rfid:mm:sim?departAfter=5&timeout=500&heartbeat=0&delay=5");

        assertThat(fixture.logs().warningsAndErrors())
                .singleElement()
                .asString()
                .contains("departAfter=5 is in milliseconds. For seconds, write 5s");
    }

    @Test
    void componentOptionsAreDefaultsThatAreIgnoredWhereTheyDoNotApply() {
        RfidConfiguration defaults =
                fixture.context().getComponent("rfid", RfidComponent.class).getConfiguration();
        defaults.setReaderName("everywhere");
        defaults.setBaudRate(9600);
        defaults.setMinRssi(-120);

        assertThat(fixture.consume("rfid:rrhf:sim").awaitFirst(ISO15693_UID).reader())
                .isEqualTo("everywhere");
        assertThat(fixture.consume("rfid:mm:sim?readerName=own")
                        .awaitFirst(SGTIN)
                        .reader())
                .isEqualTo("own");
        assertThat(defaults.getReaderName()).isEqualTo("everywhere");
    }

    @Test
    void theDefaultPollDelayIsTheSameInEveryTimeUnit() {
        RfidEndpoint plain = fixture.context().getEndpoint("rfid:mm:sim", RfidEndpoint.class);
        RfidEndpoint nanoseconds =
                fixture.context().getEndpoint("rfid:mm:sim?timeUnit=NANOSECONDS", RfidEndpoint.class);

        assertThat(List.of(plain.getDelay(), plain.getInitialDelay(), nanoseconds.getDelay()))
                .containsExactly(200L, 0L, 200_000_000L);
    }

    @Test
    void endpointsWithConflictingLinkOptionsAreRejectedWithTheOptionName() {
        String uri = fixture.serveSerial(new MmReader().add(Gen2Tag.of(SGTIN)));
        EventCollector first = fixture.consume(uri);

        assertThatThrownBy(() -> fixture.consume(uri + "?baudRate=9600"))
                .hasStackTraceContaining("different baudRate (57600, not 9600)");
        assertThatThrownBy(() -> fixture.consume(uri.replace(":mm:", ":soh:")))
                .hasStackTraceContaining("different protocol");
        assertThatThrownBy(() -> fixture.consume(uri + "?readerAddress=5"))
                .hasStackTraceContaining("no endpoint may use the broadcast address");
        first.clear();
        first.awaitFirst(SGTIN);
    }

    @ParameterizedTest
    @CsvSource({
        "min-rssi, weak, minRssi",
        "minRssi, -70.5, minRssi",
        "departAfter, never, departAfter",
        "max-tags, 1m, maxTags"
    })
    void anInvalidNumberOnTheComponentIsRejectedAsInAUri(String name, String value, String option) {
        Main main = new Main();
        fixture.closeAfterTest(main::stop);
        main.addProperty("camel.component.rfid." + name, value);

        assertThatThrownBy(main::start).hasStackTraceContaining(option + " must be a whole number");
    }

    @Test
    void anArgumentCanBeSetForAllEndpoints() throws Exception {
        Main main = new Main();
        fixture.closeAfterTest(main::stop);
        main.addProperty("camel.component.rfid.arg.bank", "tid");
        main.addProperty("camel.component.rfid.arg.tagId", SGTIN);
        main.start();

        assertThat(main.getCamelTemplate().requestBody("rfid:mm:sim?operation=read&arg.count=1", "", String.class))
                .contains("\"data\":\"E2");
    }

    @Test
    void aNumberMayHaveSpacesOrASign() {
        Main main = new Main();
        fixture.closeAfterTest(main::stop);
        main.addProperty("camel.component.rfid.min-rssi", "-70 ");
        main.addProperty("camel.component.rfid.timeout", "+500");
        main.start();

        RfidConfiguration options = main.getCamelContext()
                .getEndpoint("rfid:mm:sim?queueSize=+7", RfidEndpoint.class)
                .getConfiguration();

        assertThat(options.getMinRssi()).isEqualTo(-70);
        assertThat(options.getTimeout()).hasMillis(500);
        assertThat(options.getQueueSize()).isEqualTo(7);
    }
}

package io.github.camelrfid.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.component.RfidEndpoint;
import io.github.camelrfid.gateway.site.SiteFileException;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.simulator.TcpServer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class ReaderEndpointsTest {
    @RegisterExtension
    final SiteFixture site = new SiteFixture();

    private List<RfidEndpoint> create(String yaml) throws IOException {
        CamelContext context = site.closeAfterTest(new DefaultCamelContext());
        context.start();
        return List.copyOf(
                new ReaderEndpoints(site.read(yaml), context).createAll().values());
    }

    @Test
    void aDefaultIsIgnoredByTheReadersToWhichItDoesNotApply() throws IOException {
        List<RfidEndpoint> endpoints = create("""
                defaults: {emit: presence, source: push, minRssi: -60, baudRate: 9600, framing: bare, delay: 50,
                  zones: {1: dock, 2: shelf}, antennas: [1, 2], departAfter: 5s}
                readers:
                  a: rfid:mm:tcp:127.0.0.1:1
                  b: rfid:soh:tcp:127.0.0.1:2?delay=70
                  c: rfid:rrhf:sim?emit=reads&source=inventory
                """);

        assertThat(endpoints)
                .map(each -> each.getConfiguration().getSource())
                .containsExactly("push", "inventory", "inventory");
        assertThat(endpoints).map(RfidEndpoint::getDelay).containsExactly(50L, 70L, 50L);
        assertThat(endpoints)
                .map(each -> each.getConfiguration().getPresenceGroup())
                .containsExactly("site", "site", null);
        assertThat(endpoints.get(1).getConfiguration().getZones()).isEqualTo("1:dock,2:shelf");
        assertThat(endpoints.get(1).getConfiguration().getPresenceDirectory())
                .isEqualTo(site.path("data/presence").toString());
    }

    @Test
    void severalReadersCanShareABusOrAListeningPortAndAConfigIsRelativeToTheSiteFile() throws IOException {
        Files.writeString(site.path("dock.json"), "{\"powerDbm\":20}");

        assertThat(create("""
                defaults: {readerNames: ['127.0.0.2:c', '127.0.0.3:d']}
                readers:
                  a: rfid:mm:tcp:127.0.0.1:1?readerAddress=1&config=file:dock.json
                  b: rfid:mm:tcp:127.0.0.1:1?readerAddress=2
                  c: rfid:mm:listen:127.0.0.1:4001
                  d: rfid:mm:listen:127.0.0.1:4001
                """))
                .doesNotHaveDuplicates()
                .map(each -> each.getConfiguration().getReaderName())
                .containsExactly("a", "b", "c", "d");
    }

    @Test
    void checkingOpensNoReaderNoPortAndNoDirectory() throws IOException {
        MmReader reader = new MmReader();
        TcpServer server = site.closeAfterTest(reader.serveTcp());

        assertThat(Gateway.check(site.read("""
                defaults: {emit: presence}
                readers: {a: '%s', b: 'rfid:mm:listen:127.0.0.1:%d?readerNames=127.0.0.2:b'}
                outputs: {broker: 'mqtt://127.0.0.1:%2$d/events', stock: 'jdbc:sqlite:stock.db'}
                """.formatted(server.uri(), server.port()))))
                .isEmpty();

        assertThat(reader.totalLinks()).isZero();
        assertThat(site.path("").toFile().list()).containsExactly("site.yaml");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            emit: presense  | rfid:mm:sim               | delay: 1        | 2 | Did you mean 'presence'?
            minRsi: -60     | rfid:mm:sim               | delay: 1        | 2 | Did you mean 'minRssi'?
            minRssi: weak   | rfid:mm:sim               | delay: 1        | 2 | must be a whole number
            source: psuh    | rfid:mm:sim               | delay: 1        | 2 | Did you mean 'push'?
            delay: 1        | rfid:mn:sim               | delay: 1        | 6 | Did you mean 'mm'?
            delay: 1        | rfid:mm:tcp               | delay: 1        | 6 | needs an address
            delay: 1        | rfid:soh:sim?source=push  | delay: 1        | 6 | has no source=push
            delay: 1        | rfid:mm:sim:first         | delay: 1        | 6 | same address as 'first' on line 4
            delay: 1        | rfid:mm:sim               | zone: dock      | 7 | applies only with emit=presence
            delay: 1        | rfid:mm:sim               | timeout: soon   | 7 | a duration such as 500ms
            delay: 1        | rfid:mm:sim               | timeUnit: ages  | 7 | Choose from NANOSECONDS
            delay: 1        | rfid:mm:sim               | config: no.json | 7 | cannot be read
            emit: presence  | rfid:mm:sim               | moveMarginDb: x | 7 | Set it once, under defaults
            moveMarginDb: x | rfid:mm:sim               | delay: 1        | 2 | a number
            """)
    void anInvalidOptionIsReportedWithItsLine(String defaults, String uri, String option, int line, String fix) {
        String yaml = "defaults:\n  %s\nreaders:\n  first: rfid:mm:sim:first\n  second:\n    uri: %s\n    %s";

        assertThatThrownBy(() -> Gateway.check(site.read(yaml.formatted(defaults, uri, option))))
                .isInstanceOf(SiteFileException.class)
                .hasMessageContainingAll("site.yaml, line " + line + ": ", fix);
    }
}

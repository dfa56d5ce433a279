package io.github.camelrfid.component;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.PseudoTerminal;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests how the component tells readers apart. A reader is the same under its IP address and its host name, and under a
 * symbolic link to its serial port. Two readers that connect to one listening port are different readers.
 */
class ReaderIdentityTest {
    private static final String DATABASE = "?source=database";

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final SohReader dock = new SohReader().readContinuously(true);

    @Test
    void aSecondDatabaseRouteIsRefusedUnderTheReadersHostName() {
        int port = fixture.closeAfterTest(dock.serveTcp()).port();
        fixture.consume("rfid:soh:tcp:127.0.0.1:" + port + DATABASE);
        fixture.consume(fixture.serveTcp(new SohReader()) + DATABASE);

        assertThatThrownBy(() -> fixture.consume("rfid:soh:tcp:localhost:" + port + DATABASE))
                .hasStackTraceContaining("delete each other's records");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aSecondDatabaseRouteIsRefusedUnderASymbolicLink(@TempDir Path folder) throws Exception {
        PseudoTerminal port = fixture.closeAfterTest(dock.openPty());
        Path alias = Files.createSymbolicLink(folder.resolve("dock"), port.path());
        fixture.consume(port.uri() + DATABASE);

        assertThatThrownBy(() -> fixture.consume("rfid:soh:serial:" + alias + DATABASE))
                .hasStackTraceContaining("delete each other's records");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aRetryTellsTheReadersOfOneListeningPortApart() throws Exception {
        RrhfReader entrance = new RrhfReader();
        RrhfReader exit = new RrhfReader();
        int port = CamelRfidExtension.freePort();
        String pulse = "rfid:rrhf:listen:127.0.0.1:" + port
                + "?operation=pulseOutput&arg.pin=1&arg.durationMillis=100&linkTimeout=300ms&readerName=";
        AtomicInteger completed = new AtomicInteger();
        RouteBuilder.addRoutes(fixture.context(), builder -> {
            builder.errorHandler(builder.defaultErrorHandler().logExhausted(false));
            builder.from(fixture.serveTcp(dock) + DATABASE + "&delay=20")
                    .multicast()
                    .to(pulse + "127.0.0.2", pulse + "127.0.0.3")
                    .end()
                    .process(exchange -> completed.incrementAndGet());
        });
        fixture.closeAfterTest(exit.dial(port, "127.0.0.3"));
        dock.store(Gen2Tag.of(SGTIN));
        awaitUntil(() -> exit.relayPulses(1) > 0);

        fixture.closeAfterTest(entrance.dial(port, "127.0.0.2"));
        awaitUntil(() -> completed.get() > 0);

        assertThat(exit.relayPulses(1)).isOne();
        assertThat(entrance.relayPulses(1)).isOne();
    }
}

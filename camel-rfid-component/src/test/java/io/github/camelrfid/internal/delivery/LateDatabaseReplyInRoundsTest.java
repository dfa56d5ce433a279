package io.github.camelrfid.internal.delivery;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static io.github.camelrfid.testing.CamelRfidExtension.tags;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.simulator.Fault;
import io.github.camelrfid.simulator.RrhfReader;
import io.github.camelrfid.simulator.SohReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that a route does not repeat an action when stored reads are delivered twice. The route uses
 * {@code source=database} and {@code emit=rounds}, and pulses a relay for each read. The reader answers a request to
 * remove reads too late, so the component delivers those reads again. The relay must still pulse only once for each
 * read.
 */
class LateDatabaseReplyInRoundsTest {
    private static final int READ_DATABASE = 0x06;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachRecordSendsItsChangeOnce(boolean spooled, @TempDir Path folder) throws Exception {
        SohReader dock = new SohReader().readContinuously(true);
        RrhfReader door = new RrhfReader();
        AtomicBoolean firstRemoval = new AtomicBoolean(true);
        dock.store(tags(0, 3));
        dock.onRequest(request -> {
            if (request.code() == READ_DATABASE && request.data().endsWith("01") && firstRemoval.getAndSet(false)) {
                dock.store(tags(3, 4)).inject(Fault.late());
            }
        });
        String source = fixture.serveTcp(dock) + "?source=database&emit=rounds&delay=20&timeout=1s"
                + (spooled ? "&spoolDirectory=" + folder : "");
        String pulse = fixture.serveTcp(door) + "?operation=pulseOutput&arg.durationMillis=100&arg.pin=1";
        AtomicInteger deliveredReads = new AtomicInteger();

        RouteBuilder.addRoutes(
                fixture.context(),
                builder -> builder.from(source)
                        .setBody(exchange ->
                                exchange.getMessage().getBody(TagRound.class).tags())
                        .split(builder.body())
                        .to(pulse)
                        .process(exchange -> deliveredReads.incrementAndGet()));

        // The reader stores four records in all. Its reply to the request to remove the first three comes too late, so
        // those three are delivered a second time. That makes seven deliveries.
        awaitUntil(() -> deliveredReads.get() == 7 && dock.database().isEmpty());
        assertThat(door.relayPulses(1)).isEqualTo(4);
    }
}

package io.github.camelrfid.internal.link.sim;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.simulator.SimulatedReader;
import io.github.camelrfid.simulator.Simulator;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SimLinkTest {
    private static final byte OLD = 1;
    private static final byte QUEUED = 2;
    private static final byte NEW = 3;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    @Test
    void aSimulatedReaderReceivesNothingAfterTheLinkIsClosed() {
        SimulatedLinkSpec spec = new SimulatedLinkSpec("mm", "closing");
        SimulatedReader reader = Simulator.reader(spec.protocol(), spec.simulatorName());
        Queue<Runnable> work = new ArrayDeque<>();
        Link link = new SimLink(spec, work::add);
        link.open(new RecordingLinkListener());
        work.remove().run();
        link.write(new byte[] {OLD});
        awaitUntil(() -> reader.malformedBytes() == 1);

        Future<?> closing = link.close();
        link.write(new byte[] {QUEUED});
        work.remove().run();

        assertThat(closing).isDone();
        Link next = new SimLink(spec, Runnable::run);
        fixture.closeAfterTest(() -> next.close().get(30, SECONDS));
        next.open(new RecordingLinkListener());
        next.write(new byte[] {NEW, NEW});
        awaitUntil(() -> reader.malformedBytes() >= 3);
        assertThat(reader.malformedBytes()).isEqualTo(3);
    }
}

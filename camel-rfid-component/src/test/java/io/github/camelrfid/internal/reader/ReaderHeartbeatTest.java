package io.github.camelrfid.internal.reader;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.session.LinkStatus;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReaderHeartbeatTest {
    private static final Duration INTERVAL = Duration.ofSeconds(30);

    private final AtomicLong nanos = new AtomicLong();
    private final ScriptedReader reader = new ScriptedReader(nanos::get);
    private final ReaderHandle<?> handle = reader.newHandle(Duration.ofSeconds(2), INTERVAL);
    private final ReaderHeartbeat heartbeat = new ReaderHeartbeat(handle, reader.threads(), INTERVAL);

    @AfterEach
    void stop() {
        reader.stop();
    }

    private void advanceMillis(long millis) {
        nanos.addAndGet(Duration.ofMillis(millis).toNanos());
    }

    private void pushFrame() {
        reader.host.onReceived(new byte[] {MessageIdProtocol.ANTENNA_FAULT, 0, 0});
    }

    @Test
    void aNewConnectionIsProbedAfterOneSecondWithoutAFrame() {
        handle.session().connect();

        advanceMillis(999);
        assertThat(heartbeat.isProbeDue()).isFalse();
        advanceMillis(1);
        assertThat(heartbeat.isProbeDue()).isTrue();
    }

    @Test
    void eachFrameRestartsTheInterval() {
        handle.session().connect();
        pushFrame();
        advanceMillis(29_999);
        pushFrame();

        advanceMillis(29_999);
        assertThat(heartbeat.isProbeDue()).isFalse();
        advanceMillis(1);
        assertThat(heartbeat.isProbeDue()).isTrue();
    }

    @Test
    void anIntervalOfZeroTurnsTheHeartbeatOff() {
        handle.session().connect();
        pushFrame();

        advanceMillis(Duration.ofDays(1).toMillis());

        assertThat(new ReaderHeartbeat(handle, reader.threads(), Duration.ZERO).isProbeDue())
                .isFalse();
    }

    @Test
    void aListenerCanAskForEarlierProbes() {
        handle.session().connect();
        pushFrame();
        heartbeat.add(new PushModeListener() {
            @Override
            public void onPushMode(PushModeStatus status) {}

            @Override
            public Duration probeInterval() {
                return Duration.ofMillis(500);
            }
        });

        advanceMillis(499);
        assertThat(heartbeat.isProbeDue()).isFalse();
        advanceMillis(1);
        assertThat(heartbeat.isProbeDue()).isTrue();
    }

    @Test
    void aReaderThatDoesNotAnswerItsHeartbeatGoesOffline() {
        handle.start();
        awaitUntil(handle.session()::isInitialized);
        reader.silent = true;

        advanceMillis(INTERVAL.toMillis());
        awaitUntil(() -> reader.codes().contains(MessageIdProtocol.PING));
        assertThat(handle.session().status().state()).isEqualTo(LinkStatus.State.UP);
        advanceMillis(2000);

        awaitUntil(() -> handle.session().status().state() == LinkStatus.State.DOWN);
        assertThat(handle.session().status().lastError()).contains("does not answer within 2s");
    }
}

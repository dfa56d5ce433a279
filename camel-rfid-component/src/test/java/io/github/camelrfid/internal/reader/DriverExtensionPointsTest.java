package io.github.camelrfid.internal.reader;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Tests that a protocol with message ids, handshakes and keep-alives can be implemented with only the driver interface.
 */
class DriverExtensionPointsTest {
    private static final Duration LONG = Duration.ofMinutes(1);

    private final ScriptedReader reader = new ScriptedReader(MonotonicClock.SYSTEM);

    @AfterEach
    void stop() {
        reader.stop();
    }

    private static int echo(ReaderHandle<?> handle, int value) {
        return handle.runOperation(channel ->
                channel.send(Request.of(MessageIdProtocol.ECHO, (byte) value)).dataByte(0));
    }

    @Test
    void theConnectHookRunsFirstOnEachConnectionAndTheCloseHookWithTheLastEndpoint() {
        ReaderHandle<?> first = reader.newHandle(LONG, Duration.ZERO);
        ReaderHandle<?> second = reader.newHandle(LONG, Duration.ZERO);

        echo(first, 1);
        echo(second, 2);
        reader.host.onClosed("the cable was pulled");
        echo(second, 3);
        first.close();
        assertThat(reader.codes()).doesNotContain(MessageIdProtocol.GOODBYE);
        second.close();

        assertThat(reader.codes())
                .containsExactly(
                        MessageIdProtocol.HELLO,
                        MessageIdProtocol.ECHO,
                        MessageIdProtocol.ECHO,
                        MessageIdProtocol.HELLO,
                        MessageIdProtocol.ECHO,
                        MessageIdProtocol.GOODBYE);
    }

    @Test
    void anIdleEndpointRunsTheConnectHookToo() {
        ReaderHandle<?> handle = reader.newHandle(LONG, Duration.ZERO);

        handle.start();

        awaitUntil(handle.session()::isInitialized);
        assertThat(reader.codes()).containsExactly(MessageIdProtocol.HELLO);
    }

    @Test
    void aLateReplyIsRecognisedByItsIdAndAKeepAliveIsAcknowledgedWhileARequestIsPending() throws Exception {
        ReaderHandle<?> patient = reader.newHandle(LONG, Duration.ZERO);
        echo(patient, 0);
        reader.silent = true;
        assertThatThrownBy(() -> echo(reader.newHandle(Duration.ofMillis(20), Duration.ZERO), 1))
                .isInstanceOf(ReaderUnavailableException.class);
        CompletableFuture<Integer> pending = CompletableFuture.supplyAsync(() -> echo(patient, 2));
        awaitUntil(() -> reader.requests.size() == 4);

        reader.host.onReceived(reader.requests.get(2));
        reader.host.onReceived(new byte[] {MessageIdProtocol.KEEP_ALIVE, 0, 0});
        awaitUntil(() -> reader.codes().contains(MessageIdProtocol.KEEP_ALIVE_ACK));
        assertThat(pending).isNotDone();
        reader.host.onReceived(reader.requests.get(3));

        assertThat(pending.get()).isEqualTo(2);
        assertThat(reader.codes()).doesNotContain(MessageIdProtocol.PING);
    }

    @Test
    void aReaderEventIsDecodedOnceForAllConsumers() {
        List<ReaderEvent> events = new CopyOnWriteArrayList<>();
        for (int consumer = 0; consumer < 2; consumer++) {
            ReaderHandle<?> handle = reader.newHandle(LONG, Duration.ZERO);
            handle.pushedReads().add(new PushedReadDispatcher.Listener() {
                @Override
                public void onReads(List<TagRead> reads, Instant time) {}

                @Override
                public void onReaderEvent(ReaderEvent event) {
                    events.add(event);
                }

                @Override
                public void onReadsMissed(long count, Instant from, Instant to, String reason) {}
            });
            handle.start();
        }

        reader.host.onReceived(new byte[] {MessageIdProtocol.ANTENNA_FAULT, 0, 0});

        assertThat(events).hasSize(2);
        assertThat(events.get(0)).isInstanceOf(ReaderEvent.Fault.class).isSameAs(events.get(1));
    }
}

package io.github.camelrfid.internal.link.serial;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.testing.CamelRfidExtension;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that closing a serial link discards the unsent bytes, but still delivers the bytes that were already received.
 */
class SerialLinkCloseTest {
    private static final byte OLD = 1;
    private static final byte QUEUED = 2;
    private static final byte NEW = 3;

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private Link open(FakeSerialDevice terminal, LinkListener listener) {
        Link link = new SerialSpec(terminal.path(), SerialSettings.of(9600), new ModemLines(ModemLines.Rts.ON, true))
                .newLink(fixture.closeAfterTest(RecordingLinkListener.newThreads()));
        fixture.closeAfterTest(() -> link.close().get(30, SECONDS));
        link.open(listener);
        return link;
    }

    private Link open(FakeSerialDevice terminal) throws Exception {
        RecordingLinkListener events = new RecordingLinkListener();
        Link link = open(terminal, events);
        events.opened.get(30, SECONDS);
        return link;
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void requestsOnAStalledSerialLineNeverReachTheReader() throws Exception {
        FakeSerialDevice terminal = fixture.closeAfterTest(new FakeSerialDevice());
        Link link = open(terminal);
        terminal.stall();
        link.write(new byte[] {OLD});
        link.write(new byte[] {QUEUED});
        awaitUntil(FakeSerialDevice::isAWriteRunning);

        link.close().get(30, SECONDS);

        assertThat(FakeSerialDevice.isAWriteRunning()).isFalse();
        Link next = open(terminal);
        terminal.resume();
        link.write(new byte[] {OLD});
        next.write(new byte[] {NEW});
        assertThat(terminal.readUpTo(NEW)).containsExactly(NEW);
    }

    @RepeatedTest(5)
    @EnabledOnOs(OS.LINUX)
    void aFullOutputBufferIsDiscardedWithTheWriteThatItBlocks() throws Exception {
        FakeSerialDevice terminal = fixture.closeAfterTest(new FakeSerialDevice());
        Link link = open(terminal);
        byte[] tooLong = new byte[200_000];
        Arrays.fill(tooLong, 5_000, tooLong.length, OLD);
        link.write(tooLong);
        link.write(new byte[] {QUEUED});
        awaitUntil(() -> terminal.bytesWaitingAtFarEnd() >= 4_095);
        awaitUntil(FakeSerialDevice::isAWriteRunning);

        link.close().get(30, SECONDS);

        open(terminal).write(new byte[] {NEW});
        // The first write consists of zeros followed by OLD, and the second write is QUEUED. Some of the zeros may have
        // left the port before it was closed, so they are allowed to arrive. OLD and QUEUED must not arrive.
        assertThat(terminal.readUpTo(NEW)).doesNotContain(OLD, QUEUED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @EnabledOnOs(OS.LINUX)
    void bytesThatWaitInASerialPortArePassedOnBeforeACloseOrADrainCompletes(boolean close) throws Exception {
        FakeSerialDevice terminal = fixture.closeAfterTest(new FakeSerialDevice());
        RecordingLinkListener events = new RecordingLinkListener();
        CompletableFuture<Boolean> mayRead = new CompletableFuture<>();
        Link link = open(terminal, new LinkListener() {
            @Override
            public void onOpened() {
                events.onOpened();
                mayRead.completeOnTimeout(true, 30, SECONDS).join();
            }

            @Override
            public void onReceived(byte[] bytes) {
                events.onReceived(bytes);
            }

            @Override
            public void onDuplicateConnection() {}

            @Override
            public void onClosed(String reason) {}
        });
        events.opened.get(30, SECONDS);
        terminal.write(OLD, NEW);
        awaitUntil(() -> terminal.bytesWaitingInPort() == 2);

        Future<?> done = close ? link.close() : link.nextRead();
        assertThat(done).isNotDone();
        mayRead.complete(true);
        done.get(30, SECONDS);

        assertThat(events.received).containsExactly(new byte[] {OLD, NEW});
    }
}

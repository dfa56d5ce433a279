package io.github.camelrfid.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ConnectionStateMachineTest {
    private final AtomicLong nanos = new AtomicLong();
    private final ConnectionStateMachine machine = new ConnectionStateMachine("tcp:dock", nanos::get);
    private final ConnectionStateMachine.ReaderState reader = machine.addReader();

    private void connectAndFail(Duration openFor, boolean receivedFrame) {
        machine.onConnecting();
        machine.onOpened();
        nanos.addAndGet(openFor.toNanos());
        machine.onClosing(receivedFrame);
        machine.onClosed();
    }

    @Test
    void aBusIsReadyOnceAllReadersAreInitializedAndARestartAffectsOnlyOneReader() {
        ConnectionStateMachine.ReaderState neighbour = machine.addReader();
        machine.onConnecting();
        machine.onOpened();
        machine.onReaderInitialized(reader, reader.generation());
        assertThat(machine.state()).isEqualTo(ConnectionState.INITIALIZING);
        machine.onReaderInitialized(neighbour, neighbour.generation());
        assertThat(machine.state()).isEqualTo(ConnectionState.READY);

        machine.onReaderReset(reader);

        assertThat(machine.state()).isEqualTo(ConnectionState.INITIALIZING);
        assertThat(reader.generation()).isEqualTo(1);
        assertThat(neighbour.generation()).isZero();
        assertThat(neighbour.isInitialized()).isTrue();
    }

    @Test
    void anInitializationFromBeforeAReconnectDoesNotCount() {
        long before = reader.generation();
        connectAndFail(Duration.ZERO, true);
        machine.onConnecting();
        machine.onOpened();

        machine.onReaderInitialized(reader, before);

        assertThat(reader.isInitialized()).isFalse();
    }

    @Test
    void theBackoffIsResetOnlyByAConnectionThatLastedAndDeliveredAFrame() {
        connectAndFail(Duration.ofMillis(50), true);
        assertThat(machine.isReconnectDue()).as("after the first failure").isTrue();
        connectAndFail(Duration.ofMillis(50), true);
        assertThat(machine.isReconnectDue()).as("after a short connection").isFalse();
        connectAndFail(Duration.ofMinutes(1), false);
        assertThat(machine.isReconnectDue()).as("after a silent connection").isFalse();
        connectAndFail(Duration.ofSeconds(2), true);
        assertThat(machine.isReconnectDue()).as("after a working connection").isTrue();
    }

    @Test
    void aLinkCannotBeOpenedWhileItIsClosing() {
        machine.onConnecting();
        machine.onClosing(false);

        assertThat(machine.isReconnectDue()).isFalse();
        assertThatThrownBy(machine::onConnecting).hasMessageContaining("from CLOSING to CONNECTING");
    }
}

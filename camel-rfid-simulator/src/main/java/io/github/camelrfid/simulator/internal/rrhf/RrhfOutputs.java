package io.github.camelrfid.simulator.internal.rrhf;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.time.Duration;
import java.util.List;

/** The state and commands of the buzzer and the two relays of an {@code rrhf} reader. */
public final class RrhfOutputs {

    private static final class Relay {
        boolean held;
        long pulseEnds = System.nanoTime();
        long pulses;

        void set(boolean on, Duration pulse) {
            held = on;
            pulseEnds = System.nanoTime() + pulse.toNanos();
        }
    }

    private final List<Relay> relays = List.of(new Relay(), new Relay());
    private boolean buzzerOn;
    private long beeps;

    byte[] execute(RrhfCommand command, RequestContext request) {
        switch (command) {
            case SWITCH_RELAY -> {
                Relay relay = relay(request.readU8(1, relays.size()));
                boolean on = request.readLastU8(0, 1) == 1;
                request.commit(() -> relay.set(on, Duration.ZERO));
            }
            case PULSE_RELAY -> {
                Relay relay = relay(request.readU8(1, relays.size()));
                Duration time = Duration.ofMillis(100L * request.readLastU8(0, 0xFF));
                request.commit(() -> {
                    relay.set(false, time);
                    relay.pulses++;
                });
            }
            case BEEP -> {
                request.requireEnd();
                request.commit(() -> beeps++);
            }
            default -> {
                request.requireEnd();
                request.commit(() -> buzzerOn = command == RrhfCommand.BUZZER_ON);
            }
        }
        return Bytes.of();
    }

    void switchAllOff() {
        buzzerOn = false;
        relays.forEach(relay -> relay.set(false, Duration.ZERO));
    }

    private Relay relay(int number) {
        return relays.get(Bytes.inRange("relay", number, 1, relays.size()) - 1);
    }

    public boolean isRelayOn(int number) {
        return relay(number).held || System.nanoTime() - relay(number).pulseEnds < 0;
    }

    public long pulses(int number) {
        return relay(number).pulses;
    }

    public boolean isBuzzerOn() {
        return buzzerOn;
    }

    public long beeps() {
        return beeps;
    }
}

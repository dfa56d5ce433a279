package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Remembers that an operation has switched a reader's radio off. Such a reader reports an empty field, which presence
 * tracking must not interpret as the departure of its tags. The state is remembered here because no reader has a
 * command to query it.
 */
public final class RadioState {
    /** A setting that stops the radio. */
    public enum Cause {
        SWITCHED_OFF,
        LOW_POWER
    }

    private final ReaderSession session;

    /**
     * The settings that currently keep the radio off. Each value is the {@link ReaderSession#generation} at which the
     * setting was made. If the generation has changed since, the reader may have restarted and lost the setting.
     */
    private final Map<Cause, Long> causes = new ConcurrentHashMap<>();

    private RadioState(ReaderSession session) {
        this.session = session;
    }

    /** Returns the state that all endpoints of a reader share. */
    public static RadioState of(ReaderSession session) {
        return session.attachment(RadioState.class, () -> new RadioState(session));
    }

    /**
     * Runs a command that stops the radio or undoes such a stop, and records the new state. If the command's outcome is
     * unknown, the radio counts as off.
     */
    public <T> T change(Cause cause, boolean stopsRadio, Supplier<T> command) {
        boolean newlySet = stopsRadio && causes.put(cause, session.generation()) == null;
        try {
            T result = command.get();
            if (!stopsRadio) {
                causes.remove(cause);
            }
            return result;
        } catch (RefusedException e) {
            if (newlySet) {
                causes.remove(cause);
            }
            throw e;
        }
    }

    /**
     * Records that the reader has reported a tag, which may show that its radio is on again. The read counts as proof
     * only if the reader has restarted or reconnected since the radio was switched off. Otherwise it may be a late read
     * from just before the radio stopped.
     */
    public void onRead() {
        if (isOff()) {
            causes.values().removeIf(generation -> generation != session.generation());
        }
    }

    public boolean isOff() {
        return !causes.isEmpty();
    }
}

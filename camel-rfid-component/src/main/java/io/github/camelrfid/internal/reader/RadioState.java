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
     * The settings that currently keep the radio off. Each is mapped to the value that {@link ReaderSession#generation}
     * had when the setting was made. That counter changes when the reader reconnects or restarts, and the reader may
     * then have lost the setting.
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
     * Runs a command that switches the radio off or on again, and records the new state. If it is unknown whether the
     * reader executed the command, for example after a timeout, the radio counts as off.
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
     * Handles a tag read, which may show that the reader's radio is on again. The radio counts as on again only if the
     * reader has restarted or reconnected since the radio was switched off. Without a restart or reconnect, the read is
     * ignored, because it may have been made just before the radio stopped.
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

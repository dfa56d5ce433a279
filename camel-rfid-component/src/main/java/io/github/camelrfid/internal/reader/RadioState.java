package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Remembers that an operation has switched a reader's radio off. Such a reader reports an empty field, which presence must
 * not take for the absence of its tags. No reader can be asked for this state.
 */
public final class RadioState {
    /** A setting that stops the radio. */
    public enum Cause {
        SWITCHED_OFF,
        LOW_POWER
    }

    private final ReaderSession session;

    /** The reader's generation at the time when each cause was set. */
    private final Map<Cause, Long> causes = new ConcurrentHashMap<>();

    private RadioState(ReaderSession session) {
        this.session = session;
    }

    /** Returns the state that all endpoints of a reader share. */
    public static RadioState of(ReaderSession session) {
        return session.attachment(RadioState.class, () -> new RadioState(session));
    }

    /** Runs a command that sets or lifts a cause. If the command's outcome is unknown, the radio counts as off. */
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

    /** A read after a restart or reconnect shows that the radio is on again. An earlier read may just be late. */
    public void onRead() {
        if (isOff()) {
            causes.values().removeIf(generation -> generation != session.generation());
        }
    }

    public boolean isOff() {
        return !causes.isEmpty();
    }
}

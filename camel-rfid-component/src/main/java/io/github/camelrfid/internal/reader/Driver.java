package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Speaks with one reader. What takes a {@link Conversation} is plain blocking code, and runs in one turn. */
public interface Driver {
    /** The tags in the field. A round that broke off gives what came; one that never began throws. */
    Inventory inventory(Conversation talk);

    /**
     * Finds the reads in a frame that came unasked or too late. It runs on an I/O thread.
     *
     * @throws RefusedException if the frame shows a reader that this driver cannot serve
     */
    void decode(Frame frame, Consumer<TagRead> reads);

    /** Makes sure that the reader is alive, and leaves it reading as it was. */
    default void ping(Conversation talk) {
        talk.probe();
    }

    /** Asks whether the reader sends reads by itself. Only a family with {@link Source#PUSH} has this. */
    default PushMode pushMode(Conversation talk) {
        throw new UnsupportedOperationException("This family does not push");
    }

    /**
     * For a reader that stops pushing after each command and cannot be resumed, returns the {@link System#nanoTime} at which
     * the latest such pause ends or ended. For other readers the result is empty. Any thread may call this method.
     */
    default OptionalLong commandPauseEnd() {
        return OptionalLong.empty();
    }

    /** Only a family with {@link Source#DATABASE} has this. */
    default TagDatabase database() {
        throw new UnsupportedOperationException("This family has no tag database");
    }

    /** Runs in the turn of each operation and each setup, before it. */
    default void beforeOperation(Conversation talk) {}

    /**
     * Runs in the turn of each operation and each setup, after it and whatever its outcome. It does not throw.
     *
     * @param answered false if the operation ended with the reader silent or away
     */
    default void afterOperation(Conversation talk, boolean answered) {}

    /** Whether a dialogue that broke off has left the reader in a state that {@link #tidy} must undo. */
    default boolean untidy() {
        return false;
    }

    /** Runs before anything else is asked, and when the link is at rest, for as long as the driver is untidy. */
    default void tidy(Conversation talk) {}
}

package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.event.TagRead;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * The endpoint's permissions and settings for one request. A message cannot change the permissions.
 *
 * @param reader the reader's name, which is put into the events that an operation returns
 * @param shared whether the same request goes to several readers
 * @param readFilter selects the reads that an inventory returns
 * @param progress receives the progress of a long transfer, from 0 to 1
 */
public record OperationContext(
        String reader,
        boolean revealSecrets,
        boolean allowUnaddressed,
        boolean shared,
        Predicate<TagRead> readFilter,
        DoubleConsumer progress) {

    /** Throws unless the URI has {@code revealSecrets=true}. Call this before revealing a password or key. */
    public void requireRevealSecrets(String what) {
        if (!revealSecrets) {
            throw new IllegalArgumentException(what + " shows secrets, and needs revealSecrets=true in the URI");
        }
    }

    /**
     * Throws unless the URI has {@code allowUnaddressed=true}. Call this before sending a command that changes
     * whichever tag is in range.
     */
    public void requireAllowUnaddressed(String what) {
        if (!allowUnaddressed) {
            throw new IllegalArgumentException(
                    what + " changes whichever tag is in range, and needs allowUnaddressed=true in the URI");
        }
    }
}

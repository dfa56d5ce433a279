package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.event.TagRead;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * The endpoint's permissions and settings for one request. A message cannot change the permissions.
 *
 * @param reader the name of the reader, for events in a result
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

    /** Rejects an action that would reveal a password or key, unless the endpoint URI allows that. */
    public void requireRevealSecrets(String what) {
        if (!revealSecrets) {
            throw new IllegalArgumentException(what + " shows secrets, and needs revealSecrets=true in the URI");
        }
    }

    /** Rejects a change that is not directed at a specific tag, unless the endpoint URI allows that. */
    public void requireAllowUnaddressed(String what) {
        if (!allowUnaddressed) {
            throw new IllegalArgumentException(
                    what + " changes whichever tag is in range, and needs allowUnaddressed=true in the URI");
        }
    }
}

package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.event.TagRead;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;

/**
 * What the endpoint says about a request. No message can change its permissions.
 *
 * @param reader the reader's name, for events in a result
 * @param shared whether several readers get this very request
 * @param readFilter which reads an inventory shows
 * @param progress hears how much of a long transfer is done, from 0 to 1
 */
public record OperationContext(
        String reader,
        boolean revealSecrets,
        boolean allowUnaddressed,
        boolean shared,
        Predicate<TagRead> readFilter,
        DoubleConsumer progress) {

    /** With no permission. */
    public static OperationContext withoutPermissions(String reader) {
        return new OperationContext(reader, false, false, false, read -> true, done -> {});
    }

    /** Refuses what would show a password or key, unless the URI allows it. */
    public void requireRevealSecrets(String what) {
        if (!revealSecrets) {
            throw new IllegalArgumentException(what + " shows secrets, and needs revealSecrets=true in the URI");
        }
    }

    /** Refuses a change that names no tag, unless the URI allows it. */
    public void requireAllowUnaddressed(String what) {
        if (!allowUnaddressed) {
            throw new IllegalArgumentException(
                    what + " changes whichever tag is there, and needs allowUnaddressed=true in the URI");
        }
    }
}

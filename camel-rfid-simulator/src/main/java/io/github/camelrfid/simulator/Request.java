package io.github.camelrfid.simulator;

import java.util.Optional;

/**
 * A well-formed request that reached a reader.
 *
 * @param code the command code
 * @param action the action byte of {@code mm} (00 act, 31 set, 32 get); 0 in the other families
 * @param data the parameters, in upper-case hex
 * @param change whether it asks to change a tag, a setting or an output; matching, pausing and reading the database do not
 * @param fault the name of the {@link Fault} that struck it, such as {@code drop}
 */
public record Request(int code, int action, String data, boolean change, Optional<String> fault) {

    /** Leaves out the parameters, which can hold passwords. */
    @Override
    public String toString() {
        return "%02X/%02X, %d bytes%s"
                .formatted(
                        code,
                        action,
                        data.length() / 2,
                        fault.map(name -> ", " + name).orElse(""));
    }
}

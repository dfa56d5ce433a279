package io.github.camelrfid.simulator;

import java.util.Optional;

/**
 * A well-formed request that a simulated reader received.
 *
 * @param code the command code, or the type of an LLRP message
 * @param action the action byte of an {@code mm} request (00 execute, 31 set, 32 get), the version of an LLRP message,
 *     or 0 for the other protocols
 * @param data the parameters, in upper-case hex
 * @param change whether the request changes a tag, a setting or an output; setting the EPC match, pausing and reading
 *     the database do not count as changes
 * @param fault the name of the {@link Fault} that the request triggered, such as {@code drop}
 */
public record Request(int code, int action, String data, boolean change, Optional<String> fault) {

    /** Describes the request without its parameters, which can contain passwords. */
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

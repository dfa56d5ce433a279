package io.github.camelrfid.gateway.output;

import static java.util.Objects.requireNonNullElse;

import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.stream.Stream;

/** Turns the exceptions of the client libraries into one line for an operator. */
final class FailureMessages {
    private static final int MAX_CAUSES = 16;

    private FailureMessages() {}

    /** Returns the message of the root cause. The outer exceptions only repeat it, with a URI or an SQL statement. */
    static String describe(Throwable failure) {
        Throwable cause = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .filter(each -> each.getMessage() != null)
                .reduce((outer, inner) -> inner)
                .orElse(failure);
        String message = requireNonNullElse(cause.getMessage(), cause.toString());
        // The messages of the two exceptions below hold only a host name or a file name, so add what went wrong.
        if (cause instanceof UnknownHostException) {
            return "Unknown host " + message;
        }
        if (cause instanceof FileSystemException file && file.getReason() == null) {
            return message + (cause instanceof AccessDeniedException ? ": Permission denied" : ": Not a usable path");
        }
        return message.lines().findFirst().orElse("").strip().replaceFirst("\\.$", "");
    }
}

package io.github.camelrfid.cli.error;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An expected failure, which is shown to the user as one message and ends the command with an {@link ExitStatus}. */
public final class CliException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final int exitStatus;

    private CliException(int status, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.exitStatus = status;
    }

    public static CliException usageError(String message) {
        return new CliException(ExitStatus.USAGE, message, null);
    }

    public static CliException usageError(String message, Throwable cause) {
        return new CliException(ExitStatus.USAGE, message, cause);
    }

    public static CliException failed(String message) {
        return new CliException(ExitStatus.FAILED, message, null);
    }

    /** Returns a usage error for a file that is named on the command line. */
    public static CliException fileError(String verb, Object file, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = "no such file or directory";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else {
            reason = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        }
        return usageError("Cannot " + verb + " " + file + ": " + reason, cause);
    }

    /**
     * Returns the error for an endpoint that did not start. An invalid URI is a usage error; a problem in the
     * environment, such as a port in use, is an ordinary failure.
     */
    public static CliException startError(String prefix, Exception cause) {
        Throwable reason = ErrorMessages.mostInformativeCause(cause);
        boolean environmental = !(reason instanceof IllegalArgumentException
                || reason instanceof URISyntaxException
                || ErrorMessages.isFromCamel(reason));
        return new CliException(
                environmental ? ExitStatus.FAILED : ExitStatus.USAGE, prefix + ErrorMessages.explain(cause), cause);
    }

    public CliException mapMessage(UnaryOperator<String> mapper) {
        return new CliException(exitStatus, mapper.apply(String.valueOf(getMessage())), getCause());
    }

    public int exitStatus() {
        return exitStatus;
    }
}

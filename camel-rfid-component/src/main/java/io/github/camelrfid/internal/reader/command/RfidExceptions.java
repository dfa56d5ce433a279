package io.github.camelrfid.internal.reader.command;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.function.Supplier;

/** Creates the exceptions that all protocols have in common. */
public final class RfidExceptions {
    private RfidExceptions() {}

    /** Reports an invalid argument. The cause is not attached, because a parser's exception may quote a secret. */
    public static InvalidRequestException invalidRequest(String operation, IllegalArgumentException problem) {
        return new InvalidRequestException("Invalid request for " + operation + ": " + problem.getMessage());
    }

    /**
     * Returns the exception for a request that the reader or the tag answered with an error.
     *
     * @param what the words that follow "The reader refused" in the message, such as "to read"
     * @param code the error code in hex, or an empty string if the reply has no code
     */
    public static RefusedException refused(ReaderSession session, String what, String code, String meaning) {
        String codeText = code.isEmpty() ? "" : " (code " + code + ")";
        return new RefusedException("The " + session + " refused " + what + ": " + meaning + codeText, code, meaning);
    }

    /** Returns an exception of the same type with a sentence appended to its message, such as how far a write got. */
    public static RfidException withDetail(RfidException failure, String sentence) {
        RfidException detailed = withMessage(failure, failure.getMessage() + ". " + sentence);
        for (Throwable suppressed : failure.getSuppressed()) {
            detailed.addSuppressed(suppressed);
        }
        return detailed;
    }

    private static RfidException withMessage(RfidException failure, String message) {
        if (failure instanceof RefusedException refused) {
            return new RefusedException(message, refused.code(), refused.meaning());
        } else if (failure instanceof TagNotFoundException) {
            return new TagNotFoundException(message);
        } else if (failure instanceof VerificationFailedException) {
            return new VerificationFailedException(message);
        } else if (failure instanceof OutcomeUnknownException) {
            return new OutcomeUnknownException(message);
        } else if (failure instanceof ReaderUnavailableException) {
            return new ReaderUnavailableException(message);
        }
        return new InvalidRequestException(message);
    }

    /**
     * Runs {@code read}, which reads data back from a tag to verify an acknowledged write. Throws a
     * {@code VerificationFailedException} if the tag has left the field or refuses the read.
     */
    public static <T> T readBack(Supplier<T> read) {
        try {
            return read.get();
        } catch (TagNotFoundException | RefusedException e) {
            throw new VerificationFailedException(
                    "The change was acknowledged, but could not be read back. " + e.getMessage());
        }
    }
}

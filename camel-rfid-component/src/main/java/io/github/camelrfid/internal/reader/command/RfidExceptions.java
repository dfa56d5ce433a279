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

/** Makes the failures that all families share. */
public final class RfidExceptions {
    private RfidExceptions() {}

    /** For a fault that a field or a planner found. It keeps no cause: that of a parser may quote a secret. */
    public static InvalidRequestException invalidRequest(String operation, IllegalArgumentException fault) {
        return new InvalidRequestException("Invalid request for " + operation + ": " + fault.getMessage());
    }

    /**
     * The reader or the tag said no.
     *
     * @param code in hex, or empty where the reply has none
     */
    public static RefusedException refused(ReaderSession session, String what, String code, String meaning) {
        String coded = code.isEmpty() ? "" : " (code " + code + ")";
        return new RefusedException("The " + session + " refused " + what + ": " + meaning + coded, code, meaning);
    }

    /** A failure of the same kind, with one more sentence, such as how far a transfer got. */
    public static RfidException withDetail(RfidException failure, String sentence) {
        String message = failure.getMessage() + ". " + sentence;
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

    /** Reads back what a tag has acknowledged. A tag that has left or refuses by then has not been verified. */
    public static <T> T readBack(Supplier<T> read) {
        try {
            return read.get();
        } catch (TagNotFoundException | RefusedException e) {
            throw new VerificationFailedException(
                    "The change was acknowledged, but could not be read back. " + e.getMessage());
        }
    }
}

package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;
import java.util.function.BooleanSupplier;

/**
 * Checks the status of replies, and builds the protocol's exceptions. The reader reports every failure with the same
 * status, so callers supply the likely meaning for their command.
 */
public final class RrhfErrors {
    /**
     * How many times a read-only command is tried before it counts as refused. A retry can succeed, because the reader
     * reports a missed tag reply with the same error status as a real refusal.
     */
    public static final int READ_ATTEMPTS = 3;

    private RrhfErrors() {}

    public static boolean isOk(Frame reply) {
        return reply.status() == RrhfCodec.OK;
    }

    /** Returns the reply to a command for the reader itself, or throws if the reader refused the command. */
    public static Frame requireOk(CommandChannel channel, String action, Frame reply) {
        if (!isOk(reply)) {
            throw refused(
                    channel,
                    action,
                    "the reader gives no reason; USB models lack most commands with a code of F007 or higher");
        }
        return reply;
    }

    public static RefusedException refused(CommandChannel channel, String action, String meaning) {
        return RfidExceptions.refused(channel.session(), action, Hex.ofWord(RrhfCodec.ERROR), meaning);
    }

    /** Returns the exception for a command that was not sent because it would fail or be unsafe. */
    public static RefusedException notSent(CommandChannel channel, Object tag, String meaning) {
        return new RefusedException(
                "The tag " + tag + " at the " + channel.session() + " was not changed: " + meaning, "", meaning);
    }

    /** Returns the exception for a request that is invalid for this particular tag, such as a block past its end. */
    public static InvalidRequestException invalidForTag(Object tag, String reason) {
        return new InvalidRequestException("Invalid request for the tag " + tag + ": " + reason);
    }

    public static TagNotFoundException tagNotFound(CommandChannel channel, Object tag) {
        return new TagNotFoundException("The tag " + tag + " is not in the field of the " + channel.session());
    }

    /**
     * Returns the exception for a tag command that the reader refused. This is a {@link TagNotFoundException} if a
     * check shows that the tag has left the field, and a {@link RefusedException} otherwise. If the reader does not
     * answer that check, the result is still a {@code RefusedException}, because the command is known to have failed.
     */
    public static RfidException refusedOrTagLeft(
            CommandChannel channel, Object tag, String action, String meaning, BooleanSupplier isTagPresent) {
        RefusedException refused = refused(channel, action + " for the tag " + tag, meaning);
        try {
            return isTagPresent.getAsBoolean()
                    ? refused
                    : new TagNotFoundException(
                            "The tag " + tag + " left the field of the " + channel.session() + " during " + action);
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            return refused;
        }
    }

    /** Adds a warning that a change to several blocks may have been applied in part. */
    public static RfidException withPartialChangeWarning(RfidException failure) {
        return RfidExceptions.withDetail(failure, "The tag may be partly changed, so read it before you use it");
    }

    public static VerificationFailedException verificationFailed(CommandChannel channel, Object tag, String finding) {
        return new VerificationFailedException(
                "The " + channel.session() + " acknowledged the change for the tag " + tag + ", but " + finding);
    }

    static RefusedException autoInventoryOff(ReaderSession session) {
        return new RefusedException(
                "The " + session + " pushes no reads because its auto inventory is off. Apply"
                        + " {\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}} with the"
                        + " operation setConfig or the option config, or poll it with source=inventory",
                "",
                "auto inventory is off");
    }

    static RefusedException noAutoInventory(ReaderSession session) {
        return new RefusedException(
                "The " + session + " pushes no reads because it has no auto inventory"
                        + " over USB. Poll it with source=inventory",
                "",
                "no auto inventory");
    }
}

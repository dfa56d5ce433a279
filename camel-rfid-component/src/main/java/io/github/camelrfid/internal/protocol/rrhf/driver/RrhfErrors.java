package io.github.camelrfid.internal.protocol.rrhf.driver;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** What a reply's status means. The reader has one code for every failure, so the meaning comes from the command. */
public final class RrhfErrors {
    /** How often a command that changes nothing is sent before its refusal counts. FFFF also reports a missed tag reply. */
    public static final int READ_ATTEMPTS = 3;

    private RrhfErrors() {}

    public static boolean isOk(Frame reply) {
        return reply.status() == RrhfCodec.OK;
    }

    /** For a question that an operation can do without. A living reader that twice leaves it unanswered lacks it. */
    static Optional<Frame> unlessPassedOver(CommandChannel channel, Request question) {
        return channel.sendIfSupported(question).or(() -> channel.sendIfSupported(question));
    }

    /** The reply to a command for the reader itself, if it is a success. */
    public static Frame requireOk(CommandChannel channel, String what, Frame reply) {
        if (!isOk(reply)) {
            throw refused(channel, what, "the reader gives no reason; a USB model lacks most commands from F007 up");
        }
        return reply;
    }

    public static RefusedException refused(CommandChannel channel, String what, String meaning) {
        return RfidExceptions.refused(channel.session(), what, Hex.ofWord(RrhfCodec.ERROR), meaning);
    }

    /** For what the tag would refuse, and is therefore not sent. */
    public static RefusedException notSent(CommandChannel channel, Object tag, String meaning) {
        return new RefusedException(
                "The tag " + tag + " at the " + channel.session() + " was left as it is: " + meaning, "", meaning);
    }

    /** For what is wrong with a request and shows only once the tag is known. */
    public static InvalidRequestException invalidForTag(Object tag, String fault) {
        return new InvalidRequestException("Invalid request for the tag " + tag + ": " + fault);
    }

    public static TagNotFoundException tagNotFound(CommandChannel channel, Object tag) {
        return new TagNotFoundException("The tag " + tag + " is not in the field of the " + channel.session());
    }

    /** Tells a tag that said no from one that has left. The reader has answered, so its silence now changes nothing. */
    public static RfidException refusedOrTagLeft(
            CommandChannel channel, Object tag, String what, String meaning, BooleanSupplier stillThere) {
        RefusedException refused = refused(channel, what + " for the tag " + tag, meaning);
        try {
            return stillThere.getAsBoolean()
                    ? refused
                    : new TagNotFoundException(
                            "The tag " + tag + " left the field of the " + channel.session() + " during " + what);
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            return refused;
        }
    }

    /** Adds to the failure of a change to several blocks that the change may have stopped midway. */
    public static RfidException withPartialChangeWarning(RfidException failure) {
        return RfidExceptions.withDetail(failure, "The tag may be partly changed, so read it before you use it");
    }

    public static VerificationFailedException verificationFailed(CommandChannel channel, Object tag, String finding) {
        return new VerificationFailedException(
                "The " + channel.session() + " acknowledged the change for the tag " + tag + ", but " + finding);
    }

    static RefusedException autoInventoryOff(ReaderSession session) {
        return new RefusedException(
                "The " + session + " pushes no reads, as its auto inventory is off. Give it"
                        + " {\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}} with the operation setConfig or the"
                        + " option config, or poll it with source=inventory",
                "",
                "auto inventory is off");
    }

    static RefusedException noAutoInventory(ReaderSession session) {
        return new RefusedException(
                "The " + session
                        + " pushes no reads, as it has no auto inventory over USB. Poll it with source=inventory",
                "",
                "no auto inventory");
    }
}

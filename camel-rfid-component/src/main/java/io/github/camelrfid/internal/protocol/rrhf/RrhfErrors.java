package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Request;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.text.Hex;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** What a reply's status means. The reader has one code for every failure, so the meaning comes from the command. */
final class RrhfErrors {
    /** How often a command that changes nothing is sent before its refusal counts. FFFF also reports a missed tag reply. */
    static final int READ_ATTEMPTS = 3;

    private RrhfErrors() {}

    static boolean isOk(Frame reply) {
        return reply.status() == RrhfWire.OK;
    }

    /** For a question that an operation can do without. A living reader that twice leaves it unanswered lacks it. */
    static Optional<Frame> unlessPassedOver(Conversation talk, Request question) {
        return talk.askIfSupported(question).or(() -> talk.askIfSupported(question));
    }

    /** The reply to a command for the reader itself, if it is a success. */
    static Frame accepted(Conversation talk, String what, Frame reply) {
        if (!isOk(reply)) {
            throw refused(talk, what, "the reader gives no reason; a USB model lacks most commands from F007 up");
        }
        return reply;
    }

    static RefusedException refused(Conversation talk, String what, String meaning) {
        return Failures.refused(talk.station(), what, Hex.ofWord(RrhfWire.ERROR), meaning);
    }

    /** For what the tag would refuse, and is therefore not sent. */
    static RefusedException wouldRefuse(Conversation talk, Object tag, String meaning) {
        return new RefusedException(
                "The tag " + tag + " at the " + talk.station() + " was left as it is: " + meaning, "", meaning);
    }

    /** For what is wrong with a request and shows only once the tag is known. */
    static InvalidRequestException unfit(Object tag, String fault) {
        return new InvalidRequestException("Invalid request for the tag " + tag + ": " + fault);
    }

    static TagNotFoundException notFound(Conversation talk, Object tag) {
        return new TagNotFoundException("The tag " + tag + " is not in the field of the " + talk.station());
    }

    /** Tells a tag that said no from one that has left. The reader has answered, so its silence now changes nothing. */
    static RfidException refusedOrGone(
            Conversation talk, Object tag, String what, String meaning, BooleanSupplier stillThere) {
        RefusedException refused = refused(talk, what + " for the tag " + tag, meaning);
        try {
            return stillThere.getAsBoolean()
                    ? refused
                    : new TagNotFoundException(
                            "The tag " + tag + " left the field of the " + talk.station() + " during " + what);
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            return refused;
        }
    }

    /** Adds to the failure of a change to several blocks that the change may have stopped midway. */
    static RfidException partlyChanged(RfidException failure) {
        return Failures.adding(failure, "The tag may be partly changed, so read it before you use it");
    }

    static VerificationFailedException differs(Conversation talk, Object tag, String finding) {
        return new VerificationFailedException(
                "The " + talk.station() + " acknowledged the change for the tag " + tag + ", but " + finding);
    }

    static RefusedException autoInventoryOff(Station station) {
        return new RefusedException(
                "The " + station + " pushes no reads, as its auto inventory is off. Give it"
                        + " {\"autoInventory\":{\"iso15693\":true,\"iso14443a\":true}} with the operation setConfig or the"
                        + " option config, or poll it with source=inventory",
                "",
                "auto inventory is off");
    }

    static RefusedException noAutoInventory(Station station) {
        return new RefusedException(
                "The " + station
                        + " pushes no reads, as it has no auto inventory over USB. Poll it with source=inventory",
                "",
                "no auto inventory");
    }
}

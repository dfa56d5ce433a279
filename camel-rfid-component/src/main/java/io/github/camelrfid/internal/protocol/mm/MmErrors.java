package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;
import java.util.Set;

/**
 * Turns the errors of an mm reader into exceptions. Only the error codes 0E and 15 have been observed on real readers.
 * The meanings of the other codes are taken from the reader's radio chip.
 */
final class MmErrors {
    static final int NO_TAG = 0x15;

    /** The error codes that mean "no tag answered": a general code, and one each for read, write, kill and lock. */
    private static final Set<Integer> NO_TAG_CODES = Set.of(NO_TAG, 0x09, 0x10, 0x12, 0x13);

    private MmErrors() {}

    /** Returns the reply, or throws {@link RefusedException} if it has the failure status. */
    static Frame requireSuccess(ReaderSession session, String what, Frame reply) {
        if (reply.status() == MmCodec.FAILURE) {
            throw refused(session, what, reply);
        }
        return reply;
    }

    static boolean isNoTag(Frame reply) {
        return reply.status() == MmCodec.FAILURE && reply.data().length > 0 && NO_TAG_CODES.contains(reply.dataByte(0));
    }

    /** Creates the exception for a reply that has the failure status. */
    static RefusedException refused(ReaderSession session, String what, Frame failure) {
        return failure.data().length == 0
                ? RfidExceptions.refused(session, what, "", "it gave no reason")
                : RfidExceptions.refused(session, what, Hex.ofByte(failure.dataByte(0)), meaning(failure.dataByte(0)));
    }

    static RefusedException olderGeneration(ReaderSession session) {
        return new RefusedException(
                "The " + session
                        + " is of the older generation of 7C/CC readers (Aosid firmware, with inventory commands"
                        + " 10 and 11), which the protocol mm does not support. It needs a reader of the MM series",
                "",
                "older generation");
    }

    static RefusedException notActive(ReaderSession session) {
        return pushesNothing(session, "its workMode is not active", "{\"workMode\":\"active\"}", "wrong work mode");
    }

    static RefusedException pushesWiegand(ReaderSession session) {
        return pushesNothing(
                session,
                "its pushPort is its Wiegand output",
                "{\"pushPort\":\"rs485\"} (rs232 for that port or Bluetooth)",
                "wrong push port");
    }

    static RefusedException sendsNoTid(ReaderSession session) {
        return new RefusedException(
                "The " + session + " is not configured to send TIDs, which readTid and identifyBy=tid need. Set"
                        + " {\"pushContent\":\"epcAndData\",\"extraData\":{\"bank\":\"tid\",\"offset\":0,\"count\":6,"
                        + "\"order\":\"epcTid\"}} with the operation setConfig or the option config",
                "",
                "no TID in reads");
    }

    private static RefusedException pushesNothing(
            ReaderSession session, String reason, String document, String meaning) {
        return new RefusedException(
                "The " + session + " pushes no reads, because " + reason + ". Set " + document
                        + " with the operation setConfig or the option config, or poll the reader with source=inventory",
                "",
                meaning);
    }

    private static String meaning(int code) {
        if (NO_TAG_CODES.contains(code)) {
            return "no tag answered";
        }
        return switch (code) {
            case 0x0E -> "bad parameter";
            case 0x16 -> "wrong password";
            case 0x17 -> "unknown command";
            case 0x20 -> "frequency hopping failed";
            default -> code >= 0xA0 && code < 0xE0 ? tagError(code & 0x0F) : "unknown error";
        };
    }

    private static String tagError(int gen2Code) {
        return switch (gen2Code) {
            case 0x3 -> "past the end of the tag's memory";
            case 0x4 -> "the tag's memory is locked";
            case 0xB -> "the tag has too little power";
            default -> "the tag reported an error";
        };
    }
}

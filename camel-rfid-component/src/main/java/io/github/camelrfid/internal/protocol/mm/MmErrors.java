package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.reader.command.Failures;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.text.Hex;
import java.util.Set;

/** What a failure's code means. Only 0E and 15 have been seen; the others are the radio chip's. */
final class MmErrors {
    static final int NO_TAG = 0x15;

    /** For any command, and for read, write, kill and lock. */
    private static final Set<Integer> NO_TAG_CODES = Set.of(NO_TAG, 0x09, 0x10, 0x12, 0x13);

    private MmErrors() {}

    /** The reply, if it is no failure. */
    static Frame accepted(Station station, String what, Frame reply) {
        if (reply.status() == MmWire.FAILURE) {
            throw refused(station, what, reply);
        }
        return reply;
    }

    static boolean isNoTag(Frame reply) {
        return reply.status() == MmWire.FAILURE && reply.data().length > 0 && NO_TAG_CODES.contains(reply.at(0));
    }

    /** For a frame with the status of a failure. */
    static RefusedException refused(Station station, String what, Frame failure) {
        return failure.data().length == 0
                ? Failures.refused(station, what, "", "it gave no reason")
                : Failures.refused(station, what, Hex.ofByte(failure.at(0)), meaning(failure.at(0)));
    }

    static RefusedException olderGeneration(Station station) {
        return new RefusedException(
                "The " + station
                        + " is of the older generation of 7C/CC readers (Aosid firmware, with inventory commands"
                        + " 10 and 11), which the protocol mm does not support. It needs a reader of the MM series",
                "",
                "older generation");
    }

    static RefusedException notActive(Station station) {
        return pushesNothing(station, "its workMode is not active", "{\"workMode\":\"active\"}", "wrong work mode");
    }

    static RefusedException pushesWiegand(Station station) {
        return pushesNothing(
                station,
                "its pushPort is its Wiegand output",
                "{\"pushPort\":\"rs485\"} (rs232 for that port or Bluetooth)",
                "wrong push port");
    }

    private static RefusedException pushesNothing(Station station, String reason, String document, String meaning) {
        return new RefusedException(
                "The " + station + " pushes no reads, as " + reason + ". Give it " + document
                        + " with the operation setConfig or the option config, or poll it with source=inventory",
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

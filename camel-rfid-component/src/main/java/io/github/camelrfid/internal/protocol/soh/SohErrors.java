package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Hex;

/** Turns the error statuses of a soh reader into exceptions. */
final class SohErrors {
    static final int NO_TAG = 0x01;

    private SohErrors() {}

    /** Returns the reply, or throws {@link RefusedException} if its status is not OK. */
    static Frame requireSuccess(ReaderSession session, String what, Frame reply) {
        if (reply.status() != SohCodec.OK) {
            throw refused(session, what, reply);
        }
        return reply;
    }

    static RefusedException refused(ReaderSession session, String what, Frame reply) {
        return RfidExceptions.refused(session, what, Hex.ofByte(reply.status()), meaning(reply));
    }

    private static String meaning(Frame reply) {
        if (reply.status() == SohCodec.NAK) {
            return reply.code() == Frame.NONE ? "it did not understand the frame" : "it gave no reason (NAK)";
        }
        return switch (reply.code() << 8 | reply.status()) {
            case 0x1901, 0x1A01, 0x1C01, 0x1E01 -> "no tag answered";
            case 0x1902 -> "the read failed: a wrong password, a locked password, or past the end of the bank";
            case 0x1A02, 0x1E02 -> "the write failed: a wrong password, locked memory, or past the end of the bank";
            case 0x1C02 -> "the kill failed: a wrong kill password, or the tag has none";
            case 0x3302 -> "bad image";
            case 0x3303 -> "writing the flash failed";
            default -> "unknown error";
        };
    }
}

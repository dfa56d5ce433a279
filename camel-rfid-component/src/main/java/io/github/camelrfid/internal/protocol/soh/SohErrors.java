package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.session.Frame;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.text.Hex;

/** What a reply's status means. */
final class SohErrors {
    private SohErrors() {}

    static RefusedException refused(Station station, String what, Frame reply) {
        String code = Hex.ofByte(reply.status());
        String meaning = reply.code() == Frame.NONE ? "it did not understand the frame" : "it gave no reason (NAK)";
        if (reply.status() != SohWire.NAK) {
            meaning = "unknown error";
        }
        return new RefusedException(
                "The " + station + " refused " + what + ": " + meaning + " (code " + code + ")", code, meaning);
    }
}

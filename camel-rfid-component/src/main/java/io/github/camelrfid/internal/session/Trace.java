package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs frames in hex at TRACE, under {@code io.github.camelrfid.frames}, with {@code **} for each byte of a secret. The command
 * line makes its recordings of the four arguments: link, direction, bytes and remark.
 */
final class Trace {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.camelrfid.frames");

    private final String link;
    private final Wire wire;
    private final Set<Integer> secretCodes = new HashSet<>();
    /** The last request with a secret, until an answer to a later one shows that no more can come of it. */
    private @Nullable Call unsettled;

    Trace(String link, Wire wire) {
        this.link = link;
        this.wire = wire;
    }

    void sent(Call call) {
        boolean secret = call.request.is(Request.Trait.SECRET);
        if (secret) {
            secretCodes.add(call.request.code());
            unsettled = call;
        }
        if (LOG.isTraceEnabled()) {
            log(">", call.sent, secret ? wire.secretsIn(call.sent, true) : new BitSet(), "");
        }
    }

    /** A reply may come late or twice, so secrets are hidden in all frames whose code has ever gone with one. */
    void received(Frame frame) {
        if (LOG.isTraceEnabled()) {
            boolean echo = unsettled != null && Arrays.equals(frame.raw(), unsettled.sent);
            log(
                    "<",
                    frame.raw(),
                    secretCodes.contains(frame.code()) ? wire.secretsIn(frame.raw(), echo) : new BitSet(),
                    "");
        }
    }

    /** A probe may have been answered by the late reply to an earlier one. */
    void answered(Call call) {
        if (!call.probe && !secretCodes.contains(call.request.code())) {
            unsettled = null;
        }
    }

    /** Noise may be a damaged frame with a secret in it. */
    void noise(byte[] bytes, int from, int to) {
        if (LOG.isTraceEnabled()) {
            BitSet secrets = new BitSet();
            secrets.set(0, unsettled == null ? 0 : to - from);
            log("<", Arrays.copyOfRange(bytes, from, to), secrets, ", noise");
        }
    }

    private void log(String direction, byte[] bytes, BitSet secrets, String remark) {
        StringBuilder hex = new StringBuilder(Hex.spaced(bytes));
        secrets.stream().forEach(at -> hex.replace(3 * at, 3 * at + 2, "**"));
        LOG.trace("{} {} {}{}", link, direction, hex.toString(), remark + (secrets.isEmpty() ? "" : ", hidden"));
    }
}

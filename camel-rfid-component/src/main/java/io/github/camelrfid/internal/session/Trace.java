package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs frames in hex at TRACE, under {@code io.github.camelrfid.frames}, without their secrets. */
final class Trace {

    private static final Logger LOG = LoggerFactory.getLogger("io.github.camelrfid.frames");
    private static final int MAX_NOISE_BYTES = 64;

    private final String link;
    private final Set<Integer> secretCodes = new HashSet<>();

    Trace(String link) {
        this.link = link;
    }

    void sent(Call call) {
        boolean secret = call.request.is(Request.Trait.SECRET);
        if (secret) {
            secretCodes.add(call.request.code());
        }
        if (LOG.isTraceEnabled()) {
            LOG.trace("{} > {}", link, secret ? call.request + ", hidden" : Hex.spaced(call.sent));
        }
    }

    /** A reply may come late or twice, so all frames are hidden whose code has ever gone with a secret. */
    void received(Frame frame) {
        if (LOG.isTraceEnabled()) {
            LOG.trace(
                    "{} < {}", link, secretCodes.contains(frame.code()) ? frame + ", hidden" : Hex.spaced(frame.raw()));
        }
    }

    /** Noise may be a damaged frame with a secret in it. */
    void noise(byte[] bytes, int from, int to) {
        if (LOG.isTraceEnabled()) {
            byte[] head = Arrays.copyOfRange(bytes, from, Math.min(to, from + MAX_NOISE_BYTES));
            LOG.trace("{} < noise, {} bytes: {}", link, to - from, secretCodes.isEmpty() ? Hex.spaced(head) : "hidden");
        }
    }
}

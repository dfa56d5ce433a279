package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.text.Hex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs each frame in hex at TRACE level to the logger {@code io.github.camelrfid.frames}, with {@code **} for each byte of a
 * secret. The command line builds its recordings from the four log arguments: link, direction, bytes and remark.
 */
final class FrameLogger {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.camelrfid.frames");

    private final String link;
    private final ProtocolCodec codec;
    private final Set<Integer> secretCodes = new HashSet<>();

    /** The last request that held a secret, for as long as its echo or its reply may still arrive. */
    private byte @Nullable [] secretRequest;

    FrameLogger(String link, ProtocolCodec codec) {
        this.link = link;
        this.codec = codec;
    }

    void onSent(Request request, byte[] encoded) {
        boolean secret = request.is(Request.Trait.SECRET);
        if (secret) {
            secretCodes.add(request.code());
            secretRequest = encoded;
        }
        if (LOG.isTraceEnabled()) {
            if (secret) {
                log(">", encoded, codec.findSecretsOfSecretRequest(encoded), "");
            } else {
                log(">", encoded, codec.masksEveryFrame() ? codec.findSecrets(encoded, true) : new BitSet(), "");
            }
        }
    }

    /**
     * Logs a received frame. Once a command has been sent with a secret, secrets are masked in all later frames with
     * that command's code. Masking only the expected reply would not be enough, because a reply may arrive late or
     * twice.
     */
    void onReceived(Frame frame) {
        if (LOG.isTraceEnabled()) {
            boolean echo = Arrays.equals(frame.raw(), secretRequest);
            log(
                    "<",
                    frame.raw(),
                    secretCodes.contains(frame.code()) || codec.masksEveryFrame()
                            ? codec.findSecrets(frame.raw(), echo)
                            : new BitSet(),
                    "");
        }
    }

    /**
     * Called when a request has been answered, to decide whether invalid bytes must still be masked. They are masked
     * after a request with a secret, because they could be its damaged echo or reply.
     *
     * <p>Replies arrive in order, so masking can end once a later request without a secret has been answered. The reply
     * to a probe (a request that tests the link) does not end masking. All probes look alike, so that reply could
     * belong to a probe that was sent before the secret.
     */
    void onAnswered(Request request) {
        if (!request.is(Request.Trait.PROBE) && !secretCodes.contains(request.code())) {
            secretRequest = null;
        }
    }

    /**
     * Logs bytes that are not a valid frame. If a request with a secret may still be echoed or answered, all the bytes
     * are masked, because they could be a damaged frame that contains the secret.
     */
    void onNoise(byte[] bytes, int from, int to) {
        if (LOG.isTraceEnabled()) {
            BitSet secrets = new BitSet();
            secrets.set(0, secretRequest == null && !codec.masksEveryFrame() ? 0 : to - from);
            log("<", Arrays.copyOfRange(bytes, from, to), secrets, ", noise");
        }
    }

    private void log(String direction, byte[] bytes, BitSet secrets, String remark) {
        StringBuilder hex = new StringBuilder(Hex.spaced(bytes));
        secrets.stream().forEach(at -> hex.replace(3 * at, 3 * at + 2, "**"));
        LOG.trace("{} {} {}{}", link, direction, hex.toString(), remark + (secrets.isEmpty() ? "" : ", hidden"));
    }
}

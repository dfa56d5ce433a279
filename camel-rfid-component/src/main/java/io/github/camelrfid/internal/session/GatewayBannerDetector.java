package io.github.camelrfid.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps the first bytes of a connection, to recognise a serial gateway that speaks telnet or sends a text banner in
 * place of the reader's frames. Without this, such bytes would look like a wrong baud rate.
 */
final class GatewayBannerDetector {
    private static final int MAX_BYTES = 160;

    /** Telnet's "interpret as command", followed by WILL, WONT, DO or DONT and an option. */
    private static final Pattern TELNET_NEGOTIATION = Pattern.compile("(?s)\\xFF[\\xFB-\\xFE][\\x00-\\x31].*");

    private static final Pattern TEXT = Pattern.compile("[\\x20-\\x7E\\s]{6,}");

    /**
     * Matches two adjacent letters, of which at least one is not a hex digit. Received text is logged as a banner only
     * if it has such a pair. Text of only hex digits must not be logged, because it may be a tag's id or a password.
     */
    private static final Pattern WORD = Pattern.compile("(?i)[g-z][a-z]|[a-z][g-z]");

    private String received = "";

    void append(byte[] bytes) {
        if (received.length() < MAX_BYTES) {
            received += new String(bytes, 0, Math.min(bytes.length, MAX_BYTES - received.length()), ISO_8859_1);
        }
    }

    /**
     * Returns an error text that says what the peer sent and how to fix it. Returns empty if the received bytes are
     * neither telnet commands nor a text banner.
     */
    Optional<String> explain() {
        if (TELNET_NEGOTIATION.matcher(received).matches()) {
            return Optional.of("the gateway speaks telnet, which alters binary data; set its port to raw TCP mode");
        }
        Matcher text = TEXT.matcher(received);
        if (text.lookingAt() && WORD.matcher(text.group()).find()) {
            return Optional.of(
                    "the peer sent the text \"" + text.group().strip().replaceAll("\\s+", " ")
                            + "\" instead of frames; check that no other client uses the gateway's port, and that the port"
                            + " passes the reader's data without a banner or login");
        }
        return Optional.empty();
    }
}

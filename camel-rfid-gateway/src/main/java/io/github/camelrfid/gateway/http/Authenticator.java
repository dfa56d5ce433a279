package io.github.camelrfid.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the password or token of each request. A browser can send only HTTP Basic credentials, so the token is also
 * accepted as the password. All methods run on the server's event loop.
 */
final class Authenticator {
    static final int MAX_WRONG_GUESSES = 10;
    static final Duration GUESS_WINDOW = Duration.ofMinutes(1);

    private static final Logger LOG = LoggerFactory.getLogger(Authenticator.class);
    private static final String AUTHENTICATED = "authenticated";
    private static final int MAX_ADDRESSES = 1024;

    /**
     * The distinct wrong passwords and tokens that one IP address has sent since {@code startNanos}. Repeating the same
     * wrong password counts as one guess. A client with an outdated password therefore does not lock out other clients
     * behind the same proxy.
     */
    private record Guesses(long startNanos, Set<String> digests) {}

    private final List<byte[]> secretDigests;
    private final MonotonicClock clock;
    private final Map<String, Guesses> guessesByAddress = new LinkedHashMap<>();
    private final LogThrottle warnings = new LogThrottle();

    Authenticator(HttpSettings settings, MonotonicClock clock) {
        this.secretDigests = Stream.of(settings.password(), settings.token())
                .filter(Objects::nonNull)
                .map(Authenticator::digest)
                .toList();
        this.clock = clock;
    }

    /** Records whether the request has valid credentials, and refuses it if its sender has guessed too often. */
    void identify(RoutingContext context) {
        String header = context.request().getHeader(HttpHeaders.AUTHORIZATION);
        if (secretDigests.isEmpty() || header == null) {
            context.put(AUTHENTICATED, secretDigests.isEmpty()).next();
            return;
        }
        String address = context.request().remoteAddress().hostAddress();
        Guesses guesses = guessesByAddress.computeIfPresent(
                address, (key, old) -> clock.nanoTime() - old.startNanos() < GUESS_WINDOW.toNanos() ? old : null);
        if (guesses != null && guesses.digests().size() >= MAX_WRONG_GUESSES) {
            context.response().putHeader("Retry-After", Long.toString(GUESS_WINDOW.toSeconds()));
            HttpResponses.sendError(
                    context, 429, "Too many wrong passwords came from this address. Try again in a minute");
            return;
        }
        byte[] given = digest(secretOf(header));
        boolean valid = secretDigests.stream().anyMatch(secret -> MessageDigest.isEqual(secret, given));
        if (!valid) {
            recordWrongGuess(address, given);
        }
        context.put(AUTHENTICATED, valid).next();
    }

    private void recordWrongGuess(String address, byte[] digest) {
        guessesByAddress
                .computeIfAbsent(address, key -> new Guesses(clock.nanoTime(), new HashSet<>()))
                .digests()
                .add(HexFormat.of().formatHex(digest));
        if (guessesByAddress.size() > MAX_ADDRESSES) {
            guessesByAddress.remove(guessesByAddress.keySet().iterator().next());
        }
        if (warnings.tryAcquire()) {
            LOG.warn("An HTTP request from {} had a wrong password or token", address);
        }
    }

    static boolean isAuthenticated(RoutingContext context) {
        return context.<Boolean>get(AUTHENTICATED, false);
    }

    /**
     * Lets a request continue only if it has valid credentials. The credentials are removed from the request, because a
     * user's route may log its headers.
     */
    static void requireCredentials(RoutingContext context) {
        if (isAuthenticated(context)) {
            context.request().headers().remove(HttpHeaders.AUTHORIZATION);
            context.next();
        } else {
            context.response().putHeader("WWW-Authenticate", "Basic realm=\"RFID gateway\", charset=\"UTF-8\"");
            HttpResponses.sendError(
                    context, 401, "Log in with any user name, and with the gateway's password or token");
        }
    }

    /** Returns the secret in an Authorization header, or an empty string if the header is malformed. */
    static String secretOf(String header) {
        String[] parts = header.strip().split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
            return parts[1];
        }
        if (parts.length < 2 || !parts[0].equalsIgnoreCase("Basic")) {
            return "";
        }
        try {
            String[] userAndPassword = new String(Base64.getDecoder().decode(parts[1]), UTF_8).split(":", 2);
            return userAndPassword.length == 2 ? userAndPassword[1] : "";
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    /** Secrets are compared by their digests, so that the time of a comparison does not reveal a secret's length. */
    private static byte[] digest(String secret) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM must provide SHA-256", e);
        }
    }
}

package io.github.camelrfid.gateway.http;

import io.github.camelrfid.internal.text.TextUtils;
import io.netty.util.NetUtil;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the HTTP server listens, and who may use it.
 *
 * @param host the address to listen on
 * @param port the port, or 0 for any free port
 * @param password accepted with any user name in HTTP Basic authentication
 * @param token accepted as a bearer token, and in place of the password
 * @param allowedHosts the names by which clients may address the server, besides IP addresses and {@code localhost}
 */
public record HttpSettings(
        String host,
        int port,
        @Nullable String password,
        @Nullable String token,
        List<String> allowedHosts,
        @Nullable Tls tls) {

    /** The PEM files that hold the server's certificate chain and its unencrypted private key. */
    public record Tls(Path certificate, Path key) {
        /** Checks that the server can load the certificate and the private key. No port is opened. */
        public void validate() throws IOException {
            Vertx vertx = Vertx.vertx();
            try {
                ServerCertificate.load(vertx, this);
            } finally {
                vertx.close();
            }
        }
    }

    /** Refuses settings that would open the server to other machines without a password or token. */
    public HttpSettings {
        if (port < 0 || port > 0xFFFF) {
            throw new IllegalArgumentException("The HTTP port must be between 0 and 65535, but is " + port);
        }
        if ((password != null && password.isBlank()) || (token != null && token.isBlank())) {
            throw new IllegalArgumentException("The HTTP password or token is empty. Give it a value, or remove it");
        }
        if (password == null && token == null && !isLoopback(host)) {
            throw new IllegalArgumentException("Other machines can reach the HTTP host " + TextUtils.quoted(host)
                    + ", so it needs a password or a token. Set one of them, or use the host 127.0.0.1");
        }
        allowedHosts = List.copyOf(allowedHosts);
    }

    /** Returns the settings of a server that only this machine can reach, without a password. */
    public static HttpSettings onLoopback(int port) {
        return new HttpSettings("127.0.0.1", port, null, null, List.of(), null);
    }

    boolean isLoopback() {
        return isLoopback(host);
    }

    /**
     * Returns whether the host is {@code localhost} or a loopback IP address. Other host names are not looked up in
     * DNS, because their address could change after this check.
     */
    private static boolean isLoopback(String host) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
        return address == null ? host.equalsIgnoreCase("localhost") : address.isLoopbackAddress();
    }

    /** Returns the host and port, and leaves out the password and the token. */
    @Override
    public String toString() {
        return NetUtil.toSocketAddressString(host, port);
    }
}

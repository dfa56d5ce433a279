package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.netty.util.NetUtil;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first handler of every request. It adds the security headers, and checks the host, the method and the body. */
final class RequestGuard implements Handler<RoutingContext> {
    private static final Map<String, String> SECURITY_HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
                    + "require-trusted-types-for 'script'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "no-referrer",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final Set<String> hostNames;
    private final boolean readOnly;

    /**
     * Creates a guard.
     *
     * @param readOnly false if the server also runs the user's own routes, which may accept any HTTP method and a body
     */
    RequestGuard(HttpSettings settings, boolean readOnly) {
        this.hostNames = Stream.concat(Stream.of("localhost", settings.host()), settings.allowedHosts().stream())
                .map(RequestGuard::normalize)
                .collect(Collectors.toUnmodifiableSet());
        this.readOnly = readOnly;
    }

    @Override
    public void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        HttpServerResponse response = context.response();
        SECURITY_HEADERS.forEach(response::putHeader);
        if (response.writeQueueFull()) {
            // Drop the connection: this client sends requests without reading the responses, which would pile up in
            // memory.
            response.reset();
        } else if (!isAllowedHost(request.authority())) {
            HttpResponses.refuse(
                    context,
                    403,
                    "The gateway does not answer to this host name. Use its IP address, or add the name to http.allowedHosts");
        } else if (readOnly && !Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.method())) {
            response.putHeader(HttpHeaders.ALLOW, "GET, HEAD");
            HttpResponses.refuse(context, 405, "The API is read-only. Use GET");
        } else if (readOnly && hasBody(request)) {
            HttpResponses.refuse(context, 413, "A request must not have a body");
        } else {
            context.next();
        }
    }

    /**
     * Checks the request's Host header, to prevent DNS rebinding. In that attack, a hostile web site points its own DNS
     * name at this server, and then reads the API from a visitor's browser. Such a request carries the hostile site's
     * name as its host, so a request that names an IP address is always safe to accept.
     */
    private boolean isAllowedHost(@Nullable HostAndPort authority) {
        if (authority == null) {
            return false;
        }
        String host = authority.host();
        return NetUtil.isValidIpV4Address(host)
                || NetUtil.isValidIpV6Address(host)
                || hostNames.contains(normalize(host));
    }

    private static String normalize(String host) {
        return host.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    }

    private static boolean hasBody(HttpServerRequest request) {
        return request.headers().contains(HttpHeaders.TRANSFER_ENCODING)
                || !requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_LENGTH), "0")
                        .equals("0");
    }
}

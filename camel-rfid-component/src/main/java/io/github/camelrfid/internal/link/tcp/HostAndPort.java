package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.text.TextUtils;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The host and port in an endpoint URI. The host name is not resolved. */
public record HostAndPort(String host, int port) {

    private static final Pattern SYNTAX =
            Pattern.compile("(?:\\[([0-9A-Fa-f:.]+(?:%[\\w.-]+)?)]|([\\w.-]+))(?::(\\d{1,9}))?/?");

    /** Parses {@code host}, {@code host:port} or {@code [IPv6]:port}. */
    public static HostAndPort parse(String address, int defaultPort) {
        Matcher parts = SYNTAX.matcher(address);
        if (!parts.matches()) {
            throw new IllegalArgumentException("The address " + TextUtils.quoted(address)
                    + " is not in the form host or host:port. An IPv6 address goes in brackets: [::1]:" + defaultPort);
        }
        int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 0xFFFF) {
            throw new IllegalArgumentException("The port " + port + " is outside 1 to 65535");
        }
        return new HostAndPort(parts.group(1) == null ? parts.group(2) : parts.group(1), port);
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}

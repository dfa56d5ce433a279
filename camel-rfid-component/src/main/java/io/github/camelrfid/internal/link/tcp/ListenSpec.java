package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.text.TextUtils;
import io.netty.channel.EventLoopGroup;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a server port that readers connect to.
 *
 * @param allowedPeers the addresses that may connect. An empty set allows all, and is permitted only on a loopback
 *     address
 * @param readerNames the readers' names by IP address. A reader that is not listed is named after its address
 */
public record ListenSpec(
        InetSocketAddress address,
        Set<IpAddressRange> allowedPeers,
        Map<InetAddress, String> readerNames,
        int maxConnections,
        @Nullable EventLoopGroup workerGroup) {

    public ListenSpec {
        if (address.isUnresolved()) {
            throw new IllegalArgumentException(
                    "Cannot listen on " + TextUtils.quoted(address.getHostString()) + ": the host name is unknown");
        }
        if (allowedPeers.isEmpty() && !address.getAddress().isLoopbackAddress()) {
            throw new IllegalArgumentException(
                    "Listening on a non-loopback address needs allowedPeers. List the readers'"
                            + " IP addresses or CIDR ranges, for example allowedPeers=192.168.1.0/24");
        }
        SocketLink.requireUsable(workerGroup);
    }

    public String key() {
        return "listen:" + new HostAndPort(address.getAddress().getHostAddress(), address.getPort());
    }

    /** Returns the options that must be equal on all endpoints that share the port, by option name. */
    public Map<String, Object> options() {
        return Map.of(
                "allowedPeers", allowedPeers,
                "readerNames", readerNames,
                "maxConnections", maxConnections,
                "workerGroup", Objects.requireNonNullElse(workerGroup, "none"));
    }

    boolean isAllowed(InetAddress peer) {
        return allowedPeers.isEmpty() || allowedPeers.stream().anyMatch(range -> range.contains(peer));
    }

    public String readerNameOf(InetAddress peer) {
        return readerNames.getOrDefault(peer, peer.getHostAddress());
    }
}

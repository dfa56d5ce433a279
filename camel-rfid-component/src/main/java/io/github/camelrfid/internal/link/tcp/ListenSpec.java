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
 * A port that readers dial.
 *
 * @param allowedPeers empty admits all, which only a loopback port may
 * @param readerNames a reader that is not listed is named by its address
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
            throw new IllegalArgumentException("Listening off loopback needs allowedPeers, the readers' addresses or"
                    + " CIDR ranges: allowedPeers=192.168.1.0/24, for example");
        }
        SocketLink.requireUsable(workerGroup);
    }

    public String key() {
        return "listen:" + new HostAndPort(address.getAddress().getHostAddress(), address.getPort());
    }

    /** What all endpoints on the port must agree on, by option name. */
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

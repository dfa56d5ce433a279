package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkSpec;
import io.netty.channel.EventLoopGroup;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a TCP connection to a reader or a serial gateway.
 *
 * @param options the objects that the user configured as {@code sslContextParameters} and {@code workerGroup}. See
 *     {@link LinkSpec#options}
 */
public record TcpSpec(
        HostAndPort address,
        String defaultReaderName,
        Duration connectTimeout,
        @Nullable SSLContext tls,
        @Nullable EventLoopGroup workerGroup,
        Map<String, Object> options)
        implements LinkSpec {

    public TcpSpec {
        SocketLink.requireUsable(workerGroup);
    }

    /**
     * Returns an estimate of one millisecond for each byte, which corresponds to 9600 baud. TCP itself is much faster,
     * but the peer may be a serial gateway with a slow serial line to the reader.
     */
    @Override
    public Duration transmissionTime(int bytes) {
        return Duration.ofMillis(bytes);
    }

    @Override
    public String key() {
        return "tcp:" + address.toString().toLowerCase(Locale.ROOT);
    }

    @Override
    public Set<String> resolveKeys() throws UnknownHostException {
        return Arrays.stream(InetAddress.getAllByName(address.host()))
                .map(host -> "tcp:" + new HostAndPort(host.getHostAddress(), address.port()))
                .collect(Collectors.toSet());
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new TcpLink(this, threads);
    }
}

package io.github.camelrfid.internal.link;

import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * A reader or serial gateway that listens on TCP.
 *
 * @param options the user's own objects behind {@code tls} and {@code workerGroup}
 */
public record TcpSpec(
        HostAndPort address,
        String readerName,
        Duration connectTimeout,
        @Nullable SSLContext tls,
        @Nullable EventLoopGroup workerGroup,
        Map<String, Object> options)
        implements LinkSpec {

    public TcpSpec {
        SocketLink.requireUsable(workerGroup);
    }

    /** A gateway may have a slow serial line behind it; 9600 baud carries a byte in about a millisecond. */
    @Override
    public Duration wireTime(int bytes) {
        return Duration.ofMillis(bytes);
    }

    @Override
    public String key() {
        return "tcp:" + address.toString().toLowerCase(Locale.ROOT);
    }

    @Override
    public Link newLink(Threads threads) {
        return new TcpLink(this, threads);
    }
}

package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkSpec;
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
        String defaultReaderName,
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
    public Duration transmissionTime(int bytes) {
        return Duration.ofMillis(bytes);
    }

    @Override
    public String key() {
        return "tcp:" + address.toString().toLowerCase(Locale.ROOT);
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new TcpLink(this, threads);
    }
}

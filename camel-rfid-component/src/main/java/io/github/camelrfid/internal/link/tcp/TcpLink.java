package io.github.camelrfid.internal.link.tcp;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.LinkListener;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.handler.ssl.SslHandler;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.concurrent.Future;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TCP connection that the host opens to a reader, with or without TLS. */
final class TcpLink extends SocketLink {

    private static final Logger LOG = LoggerFactory.getLogger(TcpLink.class);
    private static final long CLOSE_NOTIFY_MILLIS = 50;

    private final TcpSpec spec;
    private final SharedThreads threads;
    private volatile boolean closed;

    TcpLink(TcpSpec spec, SharedThreads threads) {
        this.spec = spec;
        this.threads = threads;
    }

    /**
     * Connects on a worker thread, because the DNS lookup blocks. The host name is resolved again for each connection.
     */
    @Override
    public void open(LinkListener listener) {
        threads.workers().execute(() -> {
            try {
                InetAddress host = InetAddress.getByName(spec.address().host());
                connect(new InetSocketAddress(host, spec.address().port()), listener);
            } catch (UnknownHostException e) {
                listener.onClosed("the host name is unknown; check its spelling");
            } catch (RuntimeException e) {
                listener.onClosed(describeFailure(e));
            }
        });
    }

    private void connect(InetSocketAddress address, LinkListener listener) {
        if (closed) {
            return;
        }
        LOG.debug("Connecting to {} at {}", spec.key(), address.getAddress().getHostAddress());
        ChannelFuture connecting = new Bootstrap()
                .group(Objects.requireNonNullElseGet(spec.workerGroup(), threads::eventLoops))
                .channelFactory((ChannelFactory<CallerThreadWriteChannel>) CallerThreadWriteChannel::new)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        spec.connectTimeout().toMillis())
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel opening) {
                        channel = opening;
                        configure(opening);
                        SSLContext tls = spec.tls();
                        if (tls != null) {
                            opening.pipeline().addLast(newSslHandler(tls, listener));
                        }
                        opening.pipeline().addLast(newInboundHandler(listener));
                    }
                })
                .connect(address);
        connecting.addListener(outcome -> {
            if (closed) {
                Future<?> unused = close();
            } else if (outcome.cause() instanceof ConnectException failure
                    && !(failure instanceof ConnectTimeoutException)) {
                listener.onRefused(describeFailure(failure));
            } else if (!outcome.isSuccess()) {
                listener.onClosed(describeFailure(outcome.cause()));
            } else if (spec.tls() == null) {
                listener.onOpened();
            }
        });
    }

    private SslHandler newSslHandler(SSLContext tls, LinkListener listener) {
        SSLEngine engine =
                tls.createSSLEngine(spec.address().host(), spec.address().port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        SslHandler handler = new SslHandler(engine);
        handler.setHandshakeTimeoutMillis(spec.connectTimeout().toMillis());
        // Limit how long closing waits to send the TLS close_notify message. Otherwise a stalled socket could stay open
        // past the reconnect, and its unsent requests could still reach the reader.
        handler.setCloseNotifyFlushTimeoutMillis(CLOSE_NOTIFY_MILLIS);
        Future<?> unused = handler.handshakeFuture().addListener(outcome -> {
            if (outcome.isSuccess()) {
                listener.onOpened();
            } else if (outcome.cause() instanceof SSLException failure) {
                listener.onClosed(describeFailure(failure));
            }
        });
        return handler;
    }

    @Override
    public void write(byte[] frame) {
        if (spec.tls() == null && channel instanceof CallerThreadWriteChannel direct) {
            direct.send(frame);
        } else {
            super.write(frame);
        }
    }

    @Override
    public Future<?> close() {
        closed = true;
        return super.close();
    }
}

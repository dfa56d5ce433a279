package io.github.camelrfid.internal.link.tcp;

import static io.github.camelrfid.testing.CamelRfidExtension.SGTIN;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.RecordingLinkListener;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.MmReader;
import io.github.camelrfid.testing.CamelRfidExtension;
import io.github.camelrfid.testing.EventCollector;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultEventLoopGroup;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioChannelOption;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import jdk.net.ExtendedSocketOptions;
import org.apache.camel.component.netty.NettyWorkerPoolBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests outgoing and accepted TCP links against plain sockets on loopback. */
class SocketLinkTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @RegisterExtension
    final CamelRfidExtension fixture = new CamelRfidExtension();

    private final RecordingLinkListener events = new RecordingLinkListener();

    private SocketLink connect(ServerSocket reader) throws Exception {
        HostAndPort address = new HostAndPort(LOOPBACK.getHostAddress(), reader.getLocalPort());
        SocketLink link = new TcpLink(
                new TcpSpec(address, "dock", Duration.ofMinutes(1), null, null, Map.of()),
                fixture.closeAfterTest(RecordingLinkListener.newThreads()));
        link.open(events);
        events.opened.get(60, SECONDS);
        return link;
    }

    private void bindGroup(EventLoopGroup group) {
        fixture.closeAfterTest(() -> group.shutdownGracefully(0, 1, SECONDS).sync());
        fixture.context().getRegistry().bind("group", group);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void closingDiscardsBytesThatHaveNotReachedTheReader(boolean hostConnects) throws Exception {
        int receiveBuffer = 2048;
        Socket socket;
        Link link;
        if (hostConnects) {
            ServerSocket reader = fixture.closeAfterTest(new ServerSocket());
            reader.setReceiveBufferSize(receiveBuffer);
            reader.bind(new InetSocketAddress(LOOPBACK, 0));
            link = connect(reader);
            socket = fixture.closeAfterTest(reader.accept());
        } else {
            socket = fixture.closeAfterTest(new Socket());
            socket.setReceiveBufferSize(receiveBuffer);
            link = accept(socket);
        }
        byte[] request = new byte[8 * receiveBuffer];

        link.write(request);
        CamelRfidExtension.awaitUntil(() -> socket.getInputStream().available() > 0);
        link.close().get();
        link.nextRead().get();

        ByteArrayOutputStream received = new ByteArrayOutputStream();
        assertThatThrownBy(() -> socket.getInputStream().transferTo(received)).isInstanceOf(SocketException.class);
        assertThat(received.size()).isLessThan(request.length);
    }

    private Link accept(Socket reader) throws Exception {
        InetSocketAddress address = new InetSocketAddress(LOOPBACK, CamelRfidExtension.freePort());
        SharedThreads threads = fixture.closeAfterTest(RecordingLinkListener.newThreads());
        CompletableFuture<InboundReader> joined = new CompletableFuture<>();
        fixture.closeAfterTest(new ReaderServer(new ListenSpec(address, Set.of(), Map.of(), 1, null), threads))
                .addListener(new ReaderServer.Listener() {
                    @Override
                    public void onReaderAdded(InboundReader peer) {
                        joined.complete(peer);
                    }

                    @Override
                    public void onReaderRemoved(InboundReader peer) {}
                });
        reader.connect(address);
        Link link = joined.get(60, SECONDS).newLink(threads);
        link.open(events);
        events.opened.get(60, SECONDS);
        return link;
    }

    @Test
    void resumingOnTheEventLoopOverridesAPauseThatIsStillQueued() throws Exception {
        ServerSocket reader = fixture.closeAfterTest(new ServerSocket(0, 1, LOOPBACK));
        SocketLink link = connect(reader);
        Socket socket = fixture.closeAfterTest(reader.accept());
        EventLoop loop = link.channel.eventLoop();
        CompletableFuture<Boolean> paused = new CompletableFuture<>();
        Future<Boolean> resumed = loop.submit(() -> paused.get() && link.setReadPaused(false));

        paused.complete(link.setReadPaused(true));
        assertThat(resumed.get()).isTrue();
        loop.submit(() -> {}).sync();
        socket.getOutputStream().write(7);

        assertThat(events.received.poll(30, SECONDS)).containsExactly(7);
    }

    @Test
    void framesThatOverflowTheSocketBufferArriveCompleteAndInOrder() throws Exception {
        ServerSocket reader = fixture.closeAfterTest(new ServerSocket(0, 1, LOOPBACK));
        SocketLink link = connect(reader);
        Socket socket = fixture.closeAfterTest(reader.accept());
        byte[] all = new byte[24 << 20];
        new Random(1).nextBytes(all);
        int frameBytes = 3 << 10;
        IntConsumer send = at -> link.write(Arrays.copyOfRange(all, at, at + frameBytes));

        IntStream.iterate(0, at -> at < all.length / 2, at -> at + frameBytes).forEach(send);
        CompletableFuture<Void> meanwhile = CompletableFuture.runAsync(
                () -> IntStream.iterate(all.length / 2, at -> at < all.length, at -> at + frameBytes)
                        .forEach(send));

        assertThat(Arrays.mismatch(socket.getInputStream().readNBytes(all.length), all))
                .isEqualTo(-1);
        meanwhile.get();
    }

    @Test
    void anInterruptedCallerDoesNotCloseTheLink() throws Exception {
        ServerSocket reader = fixture.closeAfterTest(new ServerSocket(0, 1, LOOPBACK));
        SocketLink link = connect(reader);

        Thread.currentThread().interrupt();
        link.write(new byte[] {1});
        assertThat(Thread.interrupted()).isTrue();
        link.write(new byte[] {2});

        assertThat(fixture.closeAfterTest(reader.accept()).getInputStream().readNBytes(2))
                .containsExactly(1, 2);
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void keepAliveFindsADeadPeerInUnderTwentySeconds() throws Exception {
        ChannelConfig config = connect(fixture.closeAfterTest(new ServerSocket(0, 1, LOOPBACK)))
                .channel
                .config();

        assertThat(config.getOption(ChannelOption.SO_KEEPALIVE)).isTrue();
        assertThat(config.getOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE))
                        + config.getOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT))
                                * config.getOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL)))
                .isLessThan(20);
    }

    @Test
    void theMessageForAnUnreachableHostSaysWhatToCheck() {
        assertThat(SocketLink.describeFailure(new NoRouteToHostException("No route to host")))
                .contains("No route to host", "the reader's power");
    }

    @Test
    void aClosedPortCanBeBoundAgainWhileItsEventLoopKeepsRunning() throws IOException {
        SharedThreads threads = fixture.closeAfterTest(RecordingLinkListener.newThreads());
        InetSocketAddress address = new InetSocketAddress(LOOPBACK, CamelRfidExtension.freePort());
        for (int i = 0; i < 200; i++) {
            new ReaderServer(new ListenSpec(address, Set.of(), Map.of(), 1, null), threads).close();

            try (ServerSocket next = new ServerSocket(address.getPort(), 1, LOOPBACK)) {
                assertThat(next.isBound()).isTrue();
            }
        }
    }

    @Test
    void aWorkerGroupOfCamelNettyServesBothTransportsAndOutlivesTheRoutes() throws Exception {
        EventLoopGroup group = new NettyWorkerPoolBuilder().withWorkerCount(1).build();
        bindGroup(group);
        int port = CamelRfidExtension.freePort();

        fixture.consume(fixture.serveTcp(new MmReader().add(Gen2Tag.of(SGTIN))) + "?workerGroup=#group")
                .awaitFirst(SGTIN);
        EventCollector inbound = fixture.consume("rfid:mm:listen:127.0.0.1:" + port + "?workerGroup=#group");
        fixture.closeAfterTest(new MmReader().add(Gen2Tag.of(SGTIN)).dial(port));
        inbound.awaitFirst(SGTIN);

        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().contains("RfidLoop"));
        fixture.context().stop();
        assertThat(group.isShuttingDown()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "listen"})
    void aWorkerGroupThatIsNotNioStopsTheRouteAndNamesTheFix(String transport) {
        bindGroup(new DefaultEventLoopGroup(1));

        assertThatThrownBy(() -> fixture.consume(
                        "rfid:mm:" + transport + ":127.0.0.1:" + CamelRfidExtension.freePort() + "?workerGroup=#group"))
                .hasStackTraceContaining("workerGroup cannot be used")
                .hasStackTraceContaining("nativeTransport");
    }
}

package io.github.camelrfid.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.netty.channel.nio.NioEventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class LinkSessionTest {
    private final List<Long> openedAtNanos = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> closeFinished = new CompletableFuture<>();

    /** A link that fails as soon as it is opened. Closing it hangs until the test completes {@code closeFinished}. */
    private class HangingLink implements LinkSpec, Link {
        @Override
        public String key() {
            return "serial:hanging";
        }

        @Override
        public Map<String, Object> options() {
            return Map.of();
        }

        @Override
        public String defaultReaderName() {
            return "hanging";
        }

        @Override
        public Link newLink(SharedThreads threads) {
            return this;
        }

        @Override
        public void open(LinkListener listener) {
            openedAtNanos.add(System.nanoTime());
            listener.onClosed("it failed");
        }

        @Override
        public void write(byte[] frame) {}

        @Override
        public Future<?> close() {
            return closeFinished;
        }
    }

    /** A link on which no reader replies. */
    private final class SilentLink extends HangingLink {
        final List<byte[]> written = new CopyOnWriteArrayList<>();

        @Override
        public void open(LinkListener listener) {
            listener.onOpened();
        }

        @Override
        public void write(byte[] frame) {
            written.add(frame);
        }
    }

    @Test
    void aDeadReaderDoesNotHoldItsBusWhileItWaitsForItsNextTry() {
        ProtocolCodec codec = new MmProtocol().codec(FieldValues.NONE);
        SilentLink bus = new SilentLink();
        ReaderCallOptions poll =
                ReaderCallOptions.withoutRetry(Duration.ofMillis(50), Duration.ofSeconds(30), () -> false);
        closeFinished.complete(true);
        try (SharedThreads threads =
                        new SharedThreads(name -> Executors.defaultThreadFactory(), NioEventLoopGroup::new);
                LinkSession session = new LinkSession(bus, codec, Map.of(), threads)) {
            ReaderSession dead = new ReaderSession(session, 1, "dead", codec.newReplyMatcher());
            session.readers.addAll(List.of(dead, new ReaderSession(session, 2, "neighbour", codec.newReplyMatcher())));

            assertThatThrownBy(() -> dead.withLink(poll, channel -> {
                        synchronized (session) {
                            for (int probe = 0; probe < 5; probe++) {
                                dead.onProbeTimedOut("it failed a probe");
                            }
                        }
                        channel.probe();
                        return true;
                    }))
                    .isInstanceOf(ReaderUnavailableException.class)
                    .hasMessageContaining("it failed a probe");
        }

        assertThat(bus.written).isEmpty();
    }

    @Test
    void aDeviceGetsTimeToCloseBeforeItIsOpenedAgainButNotForEver() {
        ProtocolCodec codec = new RrhfProtocol().codec(FieldValues.NONE);
        try (SharedThreads threads =
                        new SharedThreads(name -> Executors.defaultThreadFactory(), NioEventLoopGroup::new);
                LinkSession session = new LinkSession(new HangingLink(), codec, Map.of(), threads)) {
            session.connect();

            await().atMost(Duration.ofSeconds(30)).until(() -> openedAtNanos.size() > 1);
            closeFinished.complete(true);
        }

        assertThat(Duration.ofNanos(openedAtNanos.get(1) - openedAtNanos.get(0)))
                .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }
}

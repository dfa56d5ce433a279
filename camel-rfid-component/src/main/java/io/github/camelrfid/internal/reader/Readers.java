package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.ListenSpec;
import io.github.camelrfid.internal.link.Peer;
import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.link.Switchboard;
import io.github.camelrfid.internal.session.Sessions;
import io.github.camelrfid.internal.text.Texts;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The readers of one endpoint: one, or all that have dialled its port.
 *
 * @param <D> their driver
 */
public final class Readers<D extends Driver> implements AutoCloseable {
    /** Hears of each reader before its link is read. It must not block. */
    public interface Listener {
        void joined(Reader<?> reader);

        void left(Reader<?> reader);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Readers.class);

    private final ReaderSpec<D> spec;
    private final Links links;
    private final @Nullable Listener listener;
    private final Map<String, Reader<D>> byLink = new ConcurrentHashMap<>();
    private final Calls calls = new Calls();
    private Shared<String, Switchboard>.@Nullable Lease port;

    private Readers(ReaderSpec<D> spec, Links links, @Nullable Listener listener) {
        this.spec = spec;
        this.links = links;
        this.listener = listener;
    }

    /**
     * Starts to connect or to listen, and returns at once.
     *
     * @throws IllegalArgumentException naming the option in which the endpoint differs from another on its link
     */
    public static <D extends Driver> Readers<D> open(ReaderSpec<D> spec, Links links, @Nullable Listener listener) {
        Readers<D> readers = new Readers<>(spec, links, listener);
        try {
            if (spec.place() instanceof Place.Direct direct) {
                readers.join(direct.link());
            } else if (spec.place() instanceof Place.Listening listening) {
                readers.listen(listening.port());
            }
            return readers;
        } catch (RuntimeException e) {
            readers.close();
            throw e;
        }
    }

    private void listen(ListenSpec wanted) {
        port = links.switchboards.acquire(wanted.key(), () -> new Switchboard(wanted, links.threads()));
        Sessions.requireAgreement(wanted.key(), port.get().spec().options(), wanted.options());
        port.get().subscribe(calls);
    }

    private void join(LinkSpec link) {
        Reader<D> reader = new Reader<>(spec, link, links);
        byLink.put(link.key(), reader);
        if (listener != null) {
            listener.joined(reader);
        }
        reader.start();
        synchronized (this) {
            notifyAll();
        }
    }

    private void leave(String link) {
        Reader<D> reader = byLink.remove(link);
        if (reader != null) {
            try {
                reader.close();
            } finally {
                if (listener != null) {
                    listener.left(reader);
                }
            }
        }
    }

    public ReaderSpec<D> spec() {
        return spec;
    }

    public List<Reader<D>> all() {
        return List.copyOf(byLink.values());
    }

    /**
     * The endpoint's one reader. If that dials in and has not yet, this waits for {@code linkTimeout}.
     *
     * @throws ReaderUnavailableException if it has not called by then
     */
    public synchronized Reader<D> only() {
        long deadline = System.nanoTime() + spec.timing().linkTimeout().toNanos();
        try {
            while (true) {
                for (Reader<D> reader : byLink.values()) {
                    return reader;
                }
                if (deadline - System.nanoTime() <= 0) {
                    break;
                }
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new ReaderUnavailableException("The reader " + Texts.quoted(String.valueOf(spec.name()))
                + " is unavailable: it has not dialled in within "
                + Texts.of(spec.timing().linkTimeout())
                + " (linkTimeout)");
    }

    @Override
    public void close() {
        if (port != null) {
            port.get().unsubscribe(calls);
            port.close();
        }
        List.copyOf(byLink.keySet()).forEach(this::leave);
    }

    private final class Calls implements Switchboard.Subscriber {
        @Override
        public void joined(Peer peer) {
            if (spec.name() == null || peer.readerName().equals(spec.name())) {
                try {
                    join(peer);
                } catch (IllegalArgumentException e) {
                    LOG.error("Cannot serve the reader {}: {}", peer.readerName(), e.getMessage());
                }
            }
        }

        @Override
        public void left(Peer peer) {
            leave(peer.key());
        }
    }
}

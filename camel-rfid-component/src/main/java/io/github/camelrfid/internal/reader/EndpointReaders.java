package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.tcp.InboundReader;
import io.github.camelrfid.internal.link.tcp.ListenSpec;
import io.github.camelrfid.internal.link.tcp.ReaderServer;
import io.github.camelrfid.internal.session.SessionRegistry;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The readers of one endpoint: a single reader, or all readers that have connected to the endpoint's listening port.
 *
 * @param <D> the protocol's driver
 */
public final class EndpointReaders<D extends Driver> implements AutoCloseable {
    /**
     * Receives a callback for each new reader, before any data is read from that reader's link. Its methods must not
     * block.
     */
    public interface Listener {
        void onReaderAdded(ReaderHandle<?> reader);

        void onReaderRemoved(ReaderHandle<?> reader);
    }

    private static final Logger LOG = LoggerFactory.getLogger(EndpointReaders.class);

    private final ReaderSpec<D> spec;
    private final ConnectionResources resources;
    private final @Nullable Listener listener;
    private final Map<String, ReaderHandle<D>> byLink = new ConcurrentHashMap<>();
    private final ServerListener serverListener = new ServerListener();
    private RefCountedRegistry<String, ReaderServer>.@Nullable Lease port;

    private EndpointReaders(ReaderSpec<D> spec, ConnectionResources resources, @Nullable Listener listener) {
        this.spec = spec;
        this.resources = resources;
        this.listener = listener;
    }

    /**
     * Starts to connect or to listen, and returns at once.
     *
     * @throws IllegalArgumentException if an option differs from that of another endpoint on the same link
     */
    public static <D extends Driver> EndpointReaders<D> open(
            ReaderSpec<D> spec, ConnectionResources resources, @Nullable Listener listener) {
        EndpointReaders<D> readers = new EndpointReaders<>(spec, resources, listener);
        try {
            if (spec.target() instanceof ConnectionTarget.Outgoing outgoing) {
                readers.addReader(outgoing.link());
            } else if (spec.target() instanceof ConnectionTarget.Listening listening) {
                readers.listen(listening.port());
            }
            return readers;
        } catch (RuntimeException e) {
            readers.close();
            throw e;
        }
    }

    private void listen(ListenSpec wanted) {
        port = resources.servers().acquire(wanted.key(), () -> new ReaderServer(wanted, resources.threads()));
        SessionRegistry.requireAgreement(wanted.key(), port.get().spec().options(), wanted.options());
        port.get().addListener(serverListener);
    }

    private void addReader(LinkSpec link) {
        ReaderHandle<D> reader = new ReaderHandle<>(spec, link, resources);
        byLink.put(link.key(), reader);
        if (listener != null) {
            listener.onReaderAdded(reader);
        }
        reader.start();
        synchronized (this) {
            notifyAll();
        }
    }

    private void removeReader(String link) {
        ReaderHandle<D> reader = byLink.remove(link);
        if (reader != null) {
            try {
                reader.close();
            } finally {
                if (listener != null) {
                    listener.onReaderRemoved(reader);
                }
            }
        }
    }

    /**
     * Returns the endpoint's single reader. With the transport {@code listen}, this waits up to {@code linkTimeout} for
     * the reader to connect.
     *
     * @throws ReaderUnavailableException if the reader has not connected in time
     */
    public synchronized ReaderHandle<D> awaitSingle() {
        Deadline deadline =
                resources.threads().clock().deadlineAfter(spec.timeouts().linkTimeout());
        deadline.await(this, () -> !byLink.isEmpty());
        for (ReaderHandle<D> reader : byLink.values()) {
            return reader;
        }
        throw new ReaderUnavailableException("The reader " + TextUtils.quoted(String.valueOf(spec.name()))
                + " is unavailable: it has not connected to the host within "
                + TextUtils.format(spec.timeouts().linkTimeout())
                + " (linkTimeout)");
    }

    @Override
    public void close() {
        if (port != null) {
            port.get().removeListener(serverListener);
            port.close();
        }
        List.copyOf(byLink.keySet()).forEach(this::removeReader);
    }

    private final class ServerListener implements ReaderServer.Listener {
        @Override
        public void onReaderAdded(InboundReader reader) {
            if (spec.name() == null || reader.defaultReaderName().equals(spec.name())) {
                try {
                    addReader(reader);
                } catch (IllegalArgumentException e) {
                    LOG.error("Cannot serve the reader {}: {}", reader.defaultReaderName(), e.getMessage());
                }
            }
        }

        @Override
        public void onReaderRemoved(InboundReader reader) {
            removeReader(reader.key());
        }
    }
}

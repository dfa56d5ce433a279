package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.ReplyMatcher;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.LinkSpec;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Shares sessions between endpoints. All endpoints on one physical link get the same {@link LinkSession}, and all
 * endpoints of one reader get the same {@link ReaderSession}.
 */
public final class SessionRegistry {
    /** One endpoint's reference to a reader session. The link closes when its last lease is released. */
    public final class Lease {
        private final RefCountedRegistry<String, LinkSession>.Lease link;
        private final ReaderSession reader;
        private final UnansweredRequestStore.ReaderKey key;

        private Lease(
                RefCountedRegistry<String, LinkSession>.Lease link,
                ReaderSession reader,
                UnansweredRequestStore.ReaderKey key) {
            this.link = link;
            this.reader = reader;
            this.key = key;
        }

        public ReaderSession session() {
            return reader;
        }

        /**
         * Ends the lease. It must be called only once.
         *
         * @param ifLast runs while the link is still open, if no other endpoint uses the reader
         */
        public void release(Runnable ifLast) {
            LinkSession session = link.get();
            boolean last;
            synchronized (session) {
                last = --reader.users == 0;
            }
            try {
                if (last) {
                    ifLast.run();
                }
            } finally {
                synchronized (session) {
                    if (last && reader.users > 0) {
                        // The reader's last endpoint has left, but a new endpoint joined while ifLast was running. That
                        // callback may have undone the reader's setup, so the reader must be set up again.
                        session.states.onReaderReset(reader.state);
                    } else if (last && session.readers.remove(reader)) {
                        session.states.removeReader(reader.state);
                        unanswered.put(key, reader.replyMatcher);
                    }
                }
                link.close();
            }
        }
    }

    private final RefCountedRegistry<String, LinkSession> sessions = new RefCountedRegistry<>(LinkSession::close);
    private final SharedThreads threads;
    private final UnansweredRequestStore unanswered;

    public SessionRegistry(SharedThreads threads, UnansweredRequestStore unanswered) {
        this.threads = threads;
        this.unanswered = unanswered;
    }

    /**
     * Returns a lease on the reader with this device address. The link is not opened yet.
     *
     * @param protocolOptions the options that selected and configured the codec, by name
     * @throws IllegalArgumentException if an option differs from that of another endpoint on the link
     */
    public Lease acquire(
            LinkSpec spec, ProtocolCodec codec, Map<String, Object> protocolOptions, int address, String readerName) {
        Map<String, Object> options = new LinkedHashMap<>(protocolOptions);
        options.putAll(spec.options());
        RefCountedRegistry<String, LinkSession>.Lease link =
                sessions.acquire(spec.key(), () -> new LinkSession(spec, codec, options, threads));
        try {
            requireAgreement(spec.key(), link.get().options, options);
            UnansweredRequestStore.ReaderKey key =
                    new UnansweredRequestStore.ReaderKey(spec.key(), address, protocolOptions);
            return new Lease(link, findOrAddReader(link.get(), key, readerName), key);
        } catch (IllegalArgumentException e) {
            link.close();
            throw e;
        }
    }

    /**
     * Checks that a new endpoint wants the same option values as the endpoints that already use the link.
     *
     * @throws IllegalArgumentException if a value differs. The message names the first such option
     */
    public static void requireAgreement(String link, Map<String, Object> inUse, Map<String, Object> wanted) {
        wanted.forEach((name, value) -> {
            Object other = inUse.get(name);
            if (!value.equals(other)) {
                boolean printable = value instanceof Comparable<?> && other instanceof Comparable<?>;
                throw new IllegalArgumentException("Another endpoint uses " + link + " with a different " + name
                        + (printable ? " (" + other + ", not " + value + ")" : "")
                        + ". All endpoints on one link must use the same value");
            }
        });
    }

    private ReaderSession findOrAddReader(
            LinkSession session, UnansweredRequestStore.ReaderKey key, String readerName) {
        synchronized (session) {
            int broadcast = session.codec.broadcastAddress();
            for (ReaderSession reader : session.readers) {
                if (reader.address() == key.address()) {
                    reader.users++;
                    return reader;
                }
                if (reader.address() == broadcast || key.address() == broadcast) {
                    throw new IllegalArgumentException(
                            "Endpoints on " + session.spec.key() + " differ in readerAddress, so the"
                                    + " link is a bus, on which no endpoint may use the broadcast address. Set readerAddress on each endpoint");
                }
            }
            ReplyMatcher matcher = unanswered.remove(key).orElseGet(session.codec::newReplyMatcher);
            ReaderSession reader = new ReaderSession(session, key.address(), readerName, matcher);
            reader.users++;
            session.readers.add(reader);
            return reader;
        }
    }
}

package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.link.Threads;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gives the endpoints on one physical link one session, and those with one address on it one station. */
public final class Sessions {

    /** An endpoint's claim on a station. The link closes with its last claim. */
    public static final class Claim implements AutoCloseable {
        private final Shared<String, Session>.Lease lease;
        private final Station station;
        private boolean closed;

        private Claim(Shared<String, Session>.Lease lease, Station station) {
            this.lease = lease;
            this.station = station;
        }

        public Station station() {
            return station;
        }

        @Override
        public void close() {
            synchronized (station.session) {
                if (!closed && --station.users == 0) {
                    station.session.stations.remove(station);
                }
                closed = true;
            }
            lease.close();
        }
    }

    private final Shared<String, Session> sessions = new Shared<>(Session::close);
    private final Threads threads;

    public Sessions(Threads threads) {
        this.threads = threads;
    }

    /**
     * Joins the link, without opening it.
     *
     * @param wireOptions what chose the wire, by option name
     * @throws IllegalArgumentException naming the option in which this endpoint differs from another on its link
     */
    public Claim claim(LinkSpec spec, Wire wire, Map<String, Object> wireOptions, int address, String readerName) {
        Map<String, Object> options = new LinkedHashMap<>(wireOptions);
        options.putAll(spec.options());
        Shared<String, Session>.Lease lease =
                sessions.acquire(spec.key(), () -> new Session(spec, wire, options, threads));
        try {
            requireAgreement(spec.key(), lease.get().options, options);
            return new Claim(lease, stationAt(lease.get(), address, readerName));
        } catch (IllegalArgumentException e) {
            lease.close();
            throw e;
        }
    }

    /** Refuses by the name of the first option that differs. */
    public static void requireAgreement(String link, Map<String, Object> inUse, Map<String, Object> wanted) {
        wanted.forEach((name, value) -> {
            Object other = inUse.get(name);
            if (!value.equals(other)) {
                boolean plain = value instanceof Comparable<?> && other instanceof Comparable<?>;
                throw new IllegalArgumentException("Another endpoint uses " + link + " with a different " + name
                        + (plain ? " (" + other + ", not " + value + ")" : "")
                        + ". Endpoints on one link must agree on it");
            }
        });
    }

    private static Station stationAt(Session session, int address, String readerName) {
        synchronized (session) {
            int publicAddress = session.wire.publicAddress();
            for (Station station : session.stations) {
                if (station.address == address) {
                    station.users++;
                    return station;
                }
                if (station.address == publicAddress || address == publicAddress) {
                    throw new IllegalArgumentException(
                            "Endpoints on " + session.spec.key() + " differ in readerAddress, so"
                                    + " it is a bus, and none may use the public address. Give each its reader's own readerAddress");
                }
            }
            Station station = new Station(session, address, readerName);
            station.users++;
            session.stations.add(station);
            return station;
        }
    }
}

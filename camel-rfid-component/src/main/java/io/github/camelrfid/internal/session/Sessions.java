package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.Shared;
import io.github.camelrfid.internal.link.Threads;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gives the endpoints on one physical link one session, and those with one address on it one station. */
public final class Sessions {

    /** An endpoint's claim on a station. The link closes with its last claim. */
    public final class Claim implements AutoCloseable {
        private final Shared<String, Session>.Lease lease;
        private final Station station;
        private final Debts.Debtor debtor;
        private boolean closed;

        private Claim(Shared<String, Session>.Lease lease, Station station, Debts.Debtor debtor) {
            this.lease = lease;
            this.station = station;
            this.debtor = debtor;
        }

        public Station station() {
            return station;
        }

        @Override
        public void close() {
            synchronized (station.session) {
                if (!closed && --station.users == 0) {
                    station.session.stations.remove(station);
                    debts.keep(debtor, station.owed.debts());
                }
                closed = true;
            }
            lease.close();
        }
    }

    private final Shared<String, Session> sessions = new Shared<>(Session::close);
    private final Threads threads;
    private final Debts debts;

    public Sessions(Threads threads, Debts debts) {
        this.threads = threads;
        this.debts = debts;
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
            Debts.Debtor debtor = new Debts.Debtor(spec.key(), address, wireOptions);
            return new Claim(lease, stationAt(lease.get(), debtor, readerName), debtor);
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

    private Station stationAt(Session session, Debts.Debtor debtor, String readerName) {
        int address = debtor.address();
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
            station.owed.inherit(debts.take(debtor), station);
            station.users++;
            session.stations.add(station);
            return station;
        }
    }
}

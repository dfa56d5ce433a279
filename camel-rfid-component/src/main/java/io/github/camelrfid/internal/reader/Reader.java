package io.github.camelrfid.internal.reader;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.Caller;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.Sessions;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One reader as one endpoint sees it: with that endpoint's name for it, its waits and its setup.
 *
 * @param <D> its driver
 */
public final class Reader<D extends Driver> {
    private static final Logger LOG = LoggerFactory.getLogger(Reader.class);
    private static final long NEVER = -1;
    private static final Duration LAST_TIDYING = Duration.ofSeconds(1);

    private final ReaderSpec<D> spec;
    private final String name;
    private final Sessions.Claim claim;
    private final Station station;
    private final D driver;
    private final ReadDispatcher pushedReads;
    private final boolean waitsAfterRefusal;
    private final Upkeep upkeep;
    private final SetupTries tries = new SetupTries();
    private volatile long setUpInEpoch = NEVER;
    private volatile @Nullable RfidException setupFault;
    private volatile boolean closed;

    Reader(ReaderSpec<D> spec, LinkSpec link, Links links) {
        Wire wire = spec.family().wire(spec.options());
        int address = requireNonNullElse(spec.address(), wire.publicAddress());
        Map<String, Object> wireOptions = new LinkedHashMap<>();
        wireOptions.put("protocol", spec.family().profile().name());
        spec.family()
                .profile()
                .options()
                .forEach(option -> wireOptions.put(option.name(), valueOf(option, spec.options())));
        this.spec = spec;
        this.name = requireNonNullElse(
                spec.name(), link.readerName() + (address == wire.publicAddress() ? "" : "@" + address));
        this.claim = links.sessions.claim(link, wire, wireOptions, address, name);
        this.station = claim.station();
        this.driver = spec.family().driver(station, spec.options());
        this.pushedReads = station.attachment(
                ReadDispatcher.class, () -> new ReadDispatcher(station, driver, links.camelStarting));
        this.waitsAfterRefusal = links.waitsAfterRefusal;
        station.allowFrameGap(spec.timing().timeout());
        this.upkeep = new Upkeep(this, links.threads(), spec.timing().heartbeat());
    }

    /** To compare with another endpoint's, and to name where they differ. */
    private static <T> Object valueOf(Field<T> option, Values options) {
        Object value = options.find(option).map(option.type()::show).orElse("none");
        return option.isSecret() ? new Hidden(value) : value;
    }

    private record Hidden(Object value) {
        @Override
        public String toString() {
            return "a secret";
        }
    }

    void start() {
        station.connect();
        upkeep.start();
    }

    public String name() {
        return name;
    }

    public Station station() {
        return station;
    }

    public D driver() {
        return driver;
    }

    public ReadDispatcher pushedReads() {
        return pushedReads;
    }

    /** Why the reader did not take the endpoint's {@code config} at the last connect. */
    public @Nullable RfidException setupFault() {
        return setupFault;
    }

    public void watchPushing(PushWatcher watcher) {
        upkeep.add(watcher);
    }

    /** Runs a dialogue for someone who waits for its result: a silent reader is tried until {@code linkTimeout}. */
    public <T> T operate(Function<Conversation, T> dialogue) {
        Timing timing = spec.timing();
        return talk(
                new Caller(timing.timeout(), timing.linkTimeout(), true, waitsAfterRefusal, () -> closed),
                talk -> operating(talk, dialogue));
    }

    private <T> T operating(Conversation talk, Function<Conversation, T> dialogue) {
        driver.beforeOperation(talk);
        boolean answered = true;
        try {
            T result = dialogue.apply(talk);
            talk.requireOwnReplies();
            return result;
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            answered = false;
            throw e;
        } finally {
            driver.afterOperation(talk.briefly(), answered);
        }
    }

    /** Runs a dialogue that will be tried again anyway, and so gives up at the first sign of an outage. */
    public <T> T poll(BooleanSupplier cancelled, Function<Conversation, T> dialogue) {
        Timing timing = spec.timing();
        BooleanSupplier ended = () -> closed || cancelled.getAsBoolean();
        return talk(new Caller(timing.timeout(), timing.linkTimeout(), false, ended), talk -> {
            try {
                return dialogue.apply(talk);
            } catch (ReaderUnavailableException e) {
                // Tells a lost reply from an outage now, so that an outage is logged once and as such.
                if (station.suspect() && !ended.getAsBoolean()) {
                    talk.probe();
                }
                throw e;
            }
        });
    }

    private <T> T talk(Caller caller, Function<Conversation, T> dialogue) {
        return station.talk(caller, talk -> {
            prepare(talk);
            return dialogue.apply(talk);
        });
    }

    boolean unprepared() {
        return driver.untidy() || (spec.setup() != null && setUpInEpoch != station.epoch());
    }

    private void prepare(Conversation talk) {
        try {
            if (driver.untidy()) {
                driver.tidy(talk.aside());
            }
            Setup<D> setup = spec.setup();
            if (setup != null && setUpInEpoch != station.epoch()) {
                setUp(setup, talk.aside(tries.begin(station.epoch())));
            }
        } catch (OutcomeUnknownException e) {
            // The caller's own request has not been sent.
            throw talk.failure("it was lost while it was being set up");
        }
    }

    /** A reader that refuses its setup is still read: that loses less than to stop. */
    private void setUp(Setup<D> setup, Conversation talk) {
        try {
            operating(talk, setting -> {
                setup.apply(driver, setting);
                return true;
            });
            setupFault = null;
        } catch (InvalidRequestException | RefusedException | VerificationFailedException e) {
            refusedSetup(e);
        } catch (OutcomeUnknownException | ReaderUnavailableException e) {
            if (tries.mayGoOnAfter(talk)) {
                throw e;
            }
            refusedSetup(e);
        }
        tries.end();
        setUpInEpoch = station.epoch();
    }

    private void refusedSetup(RfidException fault) {
        LOG.error("The {} did not take its config: {}", station, fault.getMessage());
        setupFault = fault;
    }

    void close() {
        closed = true;
        upkeep.stop();
        try {
            if (driver.untidy() && station.isOpen()) {
                station.talk(new Caller(LAST_TIDYING, LAST_TIDYING, false, () -> false), talk -> {
                    driver.tidy(talk);
                    return true;
                });
            }
        } catch (RfidException e) {
            LOG.warn(
                    "The {} may be left as an operation had set it up, such as paused. Restart it, and check its configuration. {}",
                    station,
                    e.getMessage());
        } finally {
            if (station.hasOneUser()) {
                pushedReads.close();
            }
            claim.close();
        }
    }

    @Override
    public String toString() {
        return station.toString();
    }
}

package io.github.camelrfid.internal.reader;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderCallOptions;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.session.SessionRegistry;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One endpoint's access to one reader. All endpoints of the reader share one session and one driver. This class adds
 * what differs between endpoints: the reader's name, the timeouts and the option {@code config}.
 *
 * @param <D> the protocol's driver
 */
public final class ReaderHandle<D extends Driver> {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderHandle.class);
    private static final long NEVER = -1;
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    private final ReaderSpec<D> spec;
    private final String name;
    private final SessionRegistry.Lease lease;
    private final ReaderSession session;
    private final D driver;
    private final PushedReadDispatcher pushedReads;
    private final boolean waitsAfterRefusal;
    private final ReaderHeartbeat heartbeat;
    private final InitializationRetryPolicy retries = new InitializationRetryPolicy();
    private volatile long configuredInGeneration = NEVER;
    private volatile @Nullable RfidException initializationFault;
    private volatile boolean closed;

    ReaderHandle(ReaderSpec<D> spec, LinkSpec link, ConnectionResources resources) {
        ProtocolCodec codec = spec.protocol().codec(spec.options());
        int address = requireNonNullElse(spec.address(), codec.broadcastAddress());
        Map<String, Object> protocolOptions = new LinkedHashMap<>();
        protocolOptions.put("protocol", spec.protocol().profile().name());
        for (FieldSpec<?> option : spec.protocol().profile().options()) {
            if (spec.protocol().mustAgreeOn(option)) {
                protocolOptions.put(option.name(), comparableValue(option, spec.options()));
            }
        }
        this.spec = spec;
        this.name = requireNonNullElse(
                spec.name(), link.defaultReaderName() + (address == codec.broadcastAddress() ? "" : "@" + address));
        this.lease = resources.sessions().acquire(link, codec, protocolOptions, address, name);
        this.session = lease.session();
        this.driver = spec.protocol().driver(session, spec.options());
        this.pushedReads = session.attachment(
                PushedReadDispatcher.class, () -> new PushedReadDispatcher(session, driver, resources.camelStarting()));
        this.waitsAfterRefusal = resources.waitsAfterRefusal();
        this.heartbeat =
                new ReaderHeartbeat(this, resources.threads(), spec.timeouts().heartbeat());
        session.setConnectHook(driver::onConnect);
        session.allowFrameGap(spec.timeouts().timeout());
        try {
            driver.inventoryControl().ifPresent(control -> control.addEndpoint(this, spec.options()));
        } catch (IllegalArgumentException e) {
            lease.release(() -> {});
            throw e;
        }
    }

    /** Returns an option's value in a form that can be compared with another endpoint's value and shown in an error. */
    private static <T> Object comparableValue(FieldSpec<T> option, FieldValues options) {
        Object value = options.find(option).map(option.type()::toJsonValue).orElse("none");
        return option.isSecret() ? new SecretValue(value) : value;
    }

    private record SecretValue(Object value) {
        @Override
        public String toString() {
            return "a secret";
        }
    }

    void start() {
        session.connect();
        heartbeat.start();
    }

    public String name() {
        return name;
    }

    public ReaderSession session() {
        return session;
    }

    public D driver() {
        return driver;
    }

    public PushedReadDispatcher pushedReads() {
        return pushedReads;
    }

    /** Returns why the endpoint's {@code config} could not be applied after the last connect, or null. */
    public @Nullable RfidException initializationFault() {
        return initializationFault;
    }

    /** Returns whether the endpoint's route receives an event when one of the reader's inputs changes. */
    public boolean emitsInputEvents() {
        return spec.options().get(CommonOptions.INPUT_EVENTS);
    }

    public void addPushModeListener(PushModeListener listener) {
        heartbeat.add(listener);
    }

    /**
     * Runs the commands of an operation, and returns their result. If the reader is offline or silent, this method
     * keeps trying to reach it until {@code linkTimeout} expires.
     */
    public <T> T runOperation(Function<CommandChannel, T> commands) {
        Timeouts timeouts = spec.timeouts();
        return withPreparedReader(
                new ReaderCallOptions(
                        timeouts.timeout(), timeouts.linkTimeout(), true, waitsAfterRefusal, () -> closed),
                channel -> withOperationHooks(channel, commands));
    }

    private <T> T withOperationHooks(CommandChannel channel, Function<CommandChannel, T> commands) {
        driver.beforeOperation(channel);
        boolean answered = true;
        try {
            T result = commands.apply(channel);
            channel.requireOwnReplies();
            return result;
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            answered = false;
            throw e;
        } finally {
            driver.afterOperation(channel.withShortTimeout(), answered);
        }
    }

    /**
     * Runs the commands of a poll or a heartbeat. Unlike {@link #runOperation}, it does not retry if the reader is
     * offline or silent, because the next poll or heartbeat tries again anyway.
     */
    public <T> T runPoll(BooleanSupplier cancelled, Function<CommandChannel, T> commands) {
        Timeouts timeouts = spec.timeouts();
        BooleanSupplier stopping = () -> closed || cancelled.getAsBoolean();
        return withPreparedReader(
                ReaderCallOptions.withoutRetry(timeouts.timeout(), timeouts.linkTimeout(), stopping), channel -> {
                    try {
                        return commands.apply(channel);
                    } catch (ReaderUnavailableException e) {
                        // A missing reply may mean one lost frame or an outage. Send a read-only test request to find
                        // out which. If the test request is not answered either, the reader is marked offline, and the
                        // outage is logged only once.
                        if (session.needsProbe() && !stopping.getAsBoolean()) {
                            channel.probe();
                        }
                        throw e;
                    }
                });
    }

    private <T> T withPreparedReader(ReaderCallOptions options, Function<CommandChannel, T> commands) {
        return session.withLink(options, channel -> {
            if (needsPreparation()) {
                prepare(channel);
            }
            return commands.apply(channel);
        });
    }

    /**
     * Returns whether {@link Driver#onConnect} or {@link Driver#cleanUp} must run, or the option {@code config} must be
     * applied, before other commands are sent.
     */
    boolean needsPreparation() {
        return !session.isInitialized() || driver.needsCleanup() || isConfigDue();
    }

    private boolean isConfigDue() {
        return spec.initializer() != null && configuredInGeneration != session.generation();
    }

    private void prepare(CommandChannel channel) {
        channel.initialize();
        try {
            if (driver.needsCleanup()) {
                driver.cleanUp(channel.nested());
            }
            ReaderInitializer<D> initializer = spec.initializer();
            if (initializer != null && isConfigDue()) {
                applyConfig(initializer, channel.nested(retries.beginAttempt(session.generation())));
            }
        } catch (OutcomeUnknownException e) {
            throw channel.initializationFailure(e);
        }
    }

    /**
     * Writes the settings in the endpoint option {@code config} to the reader. If the reader refuses them, the endpoint
     * keeps running, because a stopped endpoint would lose all reads.
     */
    private void applyConfig(ReaderInitializer<D> initializer, CommandChannel channel) {
        try {
            withOperationHooks(channel, same -> {
                initializer.apply(driver, same);
                return true;
            });
            initializationFault = null;
        } catch (InvalidRequestException | RefusedException | VerificationFailedException e) {
            onConfigFailed(e);
        } catch (OutcomeUnknownException | ReaderUnavailableException e) {
            if (retries.shouldRetry(channel)) {
                throw e;
            }
            onConfigFailed(e);
        }
        retries.reset();
        configuredInGeneration = session.generation();
    }

    private void onConfigFailed(RfidException fault) {
        LOG.error("Could not apply the option config to {}: {}", session, fault.getMessage());
        initializationFault = fault;
    }

    void close() {
        closed = true;
        heartbeat.stop();
        driver.inventoryControl().ifPresent(this::leaveInventory);
        lease.release(() -> {
            if (session.isOpen()) {
                driver.onClose(this::runBeforeClose);
            }
            pushedReads.close();
        });
    }

    /**
     * Records that this endpoint no longer needs the reader to run an inventory. If no other endpoint needs one, the
     * inventory is stopped now, while this endpoint can still receive the last reads.
     */
    private void leaveInventory(InventoryControl control) {
        control.removeEndpoint(this);
        if (session.isShared() && session.isInitialized() && driver.needsCleanup()) {
            try {
                runWithCloseTimeout(driver::cleanUp);
            } catch (RfidException e) {
                LOG.debug("The remaining endpoints of {} will update its inventory: {}", session, e.getMessage());
            }
        }
    }

    private void runWithCloseTimeout(Consumer<CommandChannel> commands) {
        session.withLink(ReaderCallOptions.withoutRetry(CLOSE_TIMEOUT, CLOSE_TIMEOUT, () -> false), channel -> {
            commands.accept(channel);
            return true;
        });
    }

    private void runBeforeClose(Consumer<CommandChannel> commands) {
        try {
            runWithCloseTimeout(commands);
        } catch (RfidException e) {
            LOG.warn(
                    "Could not restore the state of {} before closing its link, so it may still be paused or reading. Restart the reader"
                            + " and check its configuration. Cause: {}",
                    session,
                    e.getMessage());
        }
    }

    @Override
    public String toString() {
        return session.toString();
    }
}

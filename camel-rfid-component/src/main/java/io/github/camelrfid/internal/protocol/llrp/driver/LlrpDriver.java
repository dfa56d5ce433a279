package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.InventoryControl;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Drives one LLRP reader. For consumers with {@code source=push}, the reader runs a continuous inventory. A poll or an
 * operation interrupts it to run a short inventory. The push consumers also receive the reads of that short inventory.
 */
public final class LlrpDriver implements Driver {
    private static final Logger LOG = LoggerFactory.getLogger(LlrpDriver.class);

    /**
     * How often in a row the reader's setup must fail before the consumers are told. One lost reply is not worth an
     * error.
     */
    private static final int SETUP_FAILURES_BEFORE_FAULT = 3;

    private final ReaderSession session;
    private final EndpointRequirements demands;
    private final ReaderWarnings warnings;
    private final UnsolicitedMessageRouter router;
    private final ReaderSetup setup;
    private final LlrpSpecInstaller specs;
    private final ContinuousInventory continuous;
    private final TimedInventoryRunner runs;

    private volatile boolean setupDue;

    private int setupFailures;
    private boolean inOperation;
    private boolean accessedTag;

    public LlrpDriver(ReaderSession session) {
        this.session = session;
        this.demands = new EndpointRequirements(session.linkKey());
        this.warnings = new ReaderWarnings(session);
        this.router = new UnsolicitedMessageRouter(session, demands, warnings);
        this.setup = new ReaderSetup(router, warnings);
        this.specs = new LlrpSpecInstaller(setup, router, warnings);
        this.continuous = new ContinuousInventory(demands, specs, router);
        this.runs = new TimedInventoryRunner(specs, router);
    }

    /** Returns what the reader said about itself when it last connected. */
    public LlrpReaderCapabilities capabilities() {
        return setup.capabilities();
    }

    /** Returns the option {@code inventoryTime}. */
    public Duration inventoryTime() {
        return demands.current().options().inventoryTime();
    }

    /** Returns whether the reader has accepted the request to enable Impinj's extensions on this connection. */
    public boolean hasImpinjExtensions() {
        return setup.hasImpinjExtensions();
    }

    @Override
    public void onConnect(CommandChannel channel) {
        runSetup(channel, this::initialize);
    }

    /**
     * Runs the given steps of the reader's setup. If a step fails and leaves a request unanswered, a test request
     * checks whether the reader is still online. If the setup fails several times in a row, the consumers get an error.
     */
    private void runSetup(CommandChannel channel, Consumer<CommandChannel> steps) {
        long generation = session.generation();
        try {
            steps.accept(channel);
        } catch (ReaderUnavailableException | RefusedException e) {
            if (generation == session.generation() && session.needsProbe()) {
                channel.probe();
            }
            if (generation == session.generation() && ++setupFailures >= SETUP_FAILURES_BEFORE_FAULT) {
                continuous.onSetupFailed(new RefusedException(
                        "Could not set up the inventory. " + e.getMessage(), "", "the setup failed"));
            }
            throw e;
        }
    }

    /**
     * Prepares a reader that has just connected: requests its buffered reads, deletes its old AccessSpecs and ROSpecs,
     * and sets it up.
     *
     * <p>The buffered reads are requested first, because a reader may discard them when their ROSpec is deleted. The
     * AccessSpecs (pending tag operations) are deleted next, because they could still modify a tag.
     *
     * <p>The buffered reads are requested even if the option {@code holdReports} is off, because another program may
     * have switched buffering on. A reader that buffers sends no reports until it gets that request.
     */
    private void initialize(CommandChannel channel) {
        specs.onConnect();
        continuous.onConnect();
        warnings.clearLimitations();
        channel.sendWithoutReply(Request.of(MessageType.ENABLE_EVENTS_AND_REPORTS));
        specs.deleteAccessSpecs(channel);
        setup.readCapabilities(channel);
        specs.deleteRoSpecs(channel);
        specs.setUncertain(false);
        router.onOldSpecsDeleted();
        setup.enableFeatures(channel);
        setupDue = false;
    }

    /**
     * Marks the reader's state as unknown. Call this before sending a request that may change the reader's settings,
     * ROSpecs or AccessSpecs. When the current operation ends, the driver deletes those specs and sets the reader up
     * again.
     */
    public void onReaderStateChanged() {
        setupDue = true;
        specs.setUncertain(true);
    }

    @Override
    public boolean needsCleanup() {
        EndpointRequirements.Combined demand = demands.current();
        return setupDue
                || !setup.isApplied(demand.options())
                || continuous.isUpdateDue()
                || setup.isAntennaCheckDue(demand.scope().antennas());
    }

    @Override
    public void cleanUp(CommandChannel channel) {
        channel.initialize();
        runSetup(channel, this::update);
        setupFailures = 0;
    }

    private void update(CommandChannel channel) {
        if (setupDue) {
            initialize(channel);
        }
        EndpointRequirements.Combined demand = demands.current();
        if (!setup.isApplied(demand.options())) {
            setup.apply(channel, demand.options());
        }
        if (continuous.isUpdateDue()) {
            continuous.update(channel);
        }
        if (setup.isAntennaCheckDue(demand.scope().antennas())) {
            setup.checkAntennas(channel, demand.scope().antennas());
        }
    }

    /**
     * Runs one inventory. For a consumer's poll, the inventory is limited where possible to the antennas and EPC
     * prefixes that the consumers accept. For a producer's operation, it lists all tags.
     */
    @Override
    public InventoryResult inventory(CommandChannel channel) {
        EndpointRequirements.Combined demand = demands.current();
        LlrpOptions options = demand.options();
        if (inOperation) {
            boolean tagsMayBeSilent = options.session() != null || options.searchMode() != null;
            return search(channel, tagsMayBeSilent ? options.inSessionZero() : options);
        }
        InventoryResult result = runs.inventory(
                channel, new InventoryPlan(Purpose.POLL, options, demand.scope(), options.inventoryTime()));
        if (result.complete()) {
            tryCleanUp(channel.withShortTimeout());
        }
        return result;
    }

    /**
     * Lists the tags on all antennas. It uses Gen2 session 0, so tags answer even if they have just answered another
     * inventory.
     */
    public InventoryResult findTags(CommandChannel channel) {
        return search(channel, demands.current().options().inSessionZero());
    }

    private InventoryResult search(CommandChannel channel, LlrpOptions options) {
        return runs.inventory(
                channel,
                new InventoryPlan(Purpose.SEARCH, options, InventoryScope.EVERYTHING, options.inventoryTime()));
    }

    /**
     * Runs the request's commands on a tag, at most once. The commands are sent to the reader as an AccessSpec, which
     * is deleted afterwards, even after a failure. Call this only between {@link #beforeOperation} and
     * {@link #afterOperation}.
     */
    public TagAccessOutcome access(CommandChannel channel, TagAccessRequest request) {
        accessedTag = true;
        return runs.access(channel, demands.current().options().inSessionZero(), request);
    }

    @Override
    public void beforeOperation(CommandChannel channel) {
        inOperation = true;
        accessedTag = false;
    }

    /**
     * Restores the reader's normal inventory after an operation. If the reader did not answer, this is attempted only
     * if the operation may have left an AccessSpec in the reader. Such an AccessSpec must be deleted, because it could
     * modify a tag later.
     */
    @Override
    public void afterOperation(CommandChannel channel, boolean answered) {
        inOperation = false;
        if (answered || (accessedTag && specs.isUncertain())) {
            tryCleanUp(channel);
        }
    }

    private void tryCleanUp(CommandChannel channel) {
        try {
            if (needsCleanup()) {
                cleanUp(channel);
            }
        } catch (RfidException e) {
            LOG.debug("The specs of {} will be restored later: {}", session, e.getMessage());
        }
    }

    @Override
    public PushModeStatus queryPushMode(CommandChannel channel) {
        channel.probe();
        return continuous.status();
    }

    @Override
    public void decode(Frame frame, Consumer<TagRead> reads, Consumer<ReaderEvent> events) {
        router.route(frame, reads, events);
    }

    @Override
    public Optional<InventoryControl> inventoryControl() {
        return Optional.of(demands);
    }

    @Override
    public List<String> warnings() {
        return warnings.list();
    }

    /**
     * Deletes the reader's inventories and pending tag operations, and closes the connection. An Impinj reader would
     * otherwise keep transmitting until it restarts.
     */
    @Override
    public void onClose(Consumer<Consumer<CommandChannel>> link) {
        link.accept(channel -> {
            channel.initialize();
            specs.clear(channel);
            channel.expectDisconnect();
            // A reader may close the connection before its reply has been read, so the reply is not required.
            channel.sendAndCollect(Request.of(MessageType.CLOSE_CONNECTION));
        });
    }
}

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
import io.github.camelrfid.internal.protocol.llrp.report.Capabilities;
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
 * Drives one LLRP reader. A poll or an operation replaces the consumers' continuous inventory with its own ROSpec, and the
 * consumers receive that ROSpec's reads until their inventory is restored.
 */
public final class LlrpDriver implements Driver {
    private static final Logger LOG = LoggerFactory.getLogger(LlrpDriver.class);

    /** A single lost reply must not raise a fault, so the setup must fail this often in a row. */
    private static final int SETUP_FAILURES_BEFORE_FAULT = 3;

    private final ReaderSession session;
    private final EndpointDemands demands;
    private final ReaderWarnings warnings;
    private final MessageRouter router;
    private final ReaderSetup setup;
    private final SpecInstaller specs;
    private final ContinuousInventory continuous;
    private final TimedRuns runs;

    private volatile boolean setupDue;

    private int setupFailures;
    private boolean inOperation;
    private boolean accessedTag;

    public LlrpDriver(ReaderSession session) {
        this.session = session;
        this.demands = new EndpointDemands(session.linkKey());
        this.warnings = new ReaderWarnings(session);
        this.router = new MessageRouter(session, demands, warnings);
        this.setup = new ReaderSetup(router, warnings);
        this.specs = new SpecInstaller(setup, router, warnings);
        this.continuous = new ContinuousInventory(demands, specs, router);
        this.runs = new TimedRuns(specs, router);
    }

    /** Returns what the reader said about itself when it last connected. */
    public Capabilities capabilities() {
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

    /** Runs the steps. If they fail, a silent reader is marked offline, and repeated failures are reported to the consumers. */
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
     * Asks for held reports before it deletes anything, because a reader may discard them with their specs. They are requested
     * even without {@code holdReports}, because a reader on which another program has left holding switched on sends no report
     * until then. The AccessSpecs are deleted next, because an AccessSpec of an earlier connection could still change a tag.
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

    /** Deletes all specs and repeats the setup after the current operation. Call this before a request that may undo either. */
    public void onReaderStateChanged() {
        setupDue = true;
        specs.setUncertain(true);
    }

    @Override
    public boolean needsCleanup() {
        EndpointDemands.Combined demand = demands.current();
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
        EndpointDemands.Combined demand = demands.current();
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

    /** Runs a poll with the consumers' filters. Inside an operation, it lists all tags instead. */
    @Override
    public InventoryResult inventory(CommandChannel channel) {
        EndpointDemands.Combined demand = demands.current();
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

    /** Lists the tags on all antennas, including tags that another inventory has just silenced. */
    public InventoryResult findTags(CommandChannel channel) {
        return search(channel, demands.current().options().inSessionZero());
    }

    private InventoryResult search(CommandChannel channel, LlrpOptions options) {
        return runs.inventory(
                channel,
                new InventoryPlan(Purpose.SEARCH, options, InventoryScope.EVERYTHING, options.inventoryTime()));
    }

    /** Runs the request's operations at most once, and deletes their AccessSpec whatever happens. Only an operation may call this. */
    public AccessOutcome access(CommandChannel channel, AccessRequest request) {
        accessedTag = true;
        return runs.access(channel, demands.current().options().inSessionZero(), request);
    }

    @Override
    public void beforeOperation(CommandChannel channel) {
        inOperation = true;
        accessedTag = false;
    }

    /** An AccessSpec must not stay in the reader, so its deletion is tried even if the reader has just failed to answer. */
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

    /** Deletes the specs, because an Impinj reader keeps its radio on for an abandoned ROSpec until it restarts. */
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

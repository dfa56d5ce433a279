package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the continuous inventory while a consumer with {@code source=push} wants reads, and stops it otherwise. The link lock
 * guards this class, but any thread may ask whether an update is due.
 */
final class ContinuousInventory {
    /** An inventory that the reader refused, and the time at which it is tried again. */
    private record Refusal(InventoryPlan plan, RefusedException cause, Deadline retryAt) {}

    private static final Logger LOG = LoggerFactory.getLogger(ContinuousInventory.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

    private final EndpointDemands demands;
    private final SpecInstaller specs;
    private final MessageRouter router;
    private volatile @Nullable Refusal refusal;

    ContinuousInventory(EndpointDemands demands, SpecInstaller specs, MessageRouter router) {
        this.demands = demands;
        this.specs = specs;
        this.router = router;
    }

    private @Nullable InventoryPlan wantedPlan() {
        EndpointDemands.Combined demand = demands.current();
        return demand.wantsPush()
                ? new InventoryPlan(Purpose.CONTINUOUS, demand.options(), demand.scope(), Duration.ZERO)
                : null;
    }

    private boolean isInstalled() {
        InventoryPlan installed = specs.installed();
        return installed != null && installed.purpose() == Purpose.CONTINUOUS;
    }

    /** Returns whether the reader has ended an inventory that nothing should end, for example after an error of its radio. */
    private boolean hasEndedByItself(InventoryPlan wanted) {
        return wanted.options().trigger() == null && isInstalled() && router.hasContinuousInventoryEnded();
    }

    void onConnect() {
        refusal = null;
    }

    /** The ROSpec of a poll or an operation can stay in the reader for its next use, because it runs only when it is started. */
    boolean isUpdateDue() {
        InventoryPlan wanted = wantedPlan();
        if (specs.isUncertain()) {
            return true;
        }
        if (wanted == null) {
            return isInstalled();
        }
        if (hasEndedByItself(wanted)) {
            return true;
        }
        Refusal last = refusal;
        return !wanted.equals(specs.installed())
                && (last == null
                        || !last.plan().equals(wanted)
                        || last.retryAt().isExpired());
    }

    /** A refusal is not thrown but reported to the consumers, because it must not fail an unrelated operation. */
    void update(CommandChannel channel) {
        InventoryPlan wanted = wantedPlan();
        if (wanted == null) {
            specs.clear(channel);
            return;
        }
        if (hasEndedByItself(wanted)) {
            LOG.warn("The {} has ended its inventory by itself. Starting the inventory again", channel.session());
            specs.clear(channel);
        }
        try {
            specs.install(channel, wanted);
            if (wanted.options().trigger() != null && router.isTriggered()) {
                startWithoutEdge(channel);
            }
            refusal = null;
        } catch (RefusedException e) {
            refusal = new Refusal(wanted, e, channel.session().clock().deadlineAfter(RETRY_DELAY));
        }
        publish(status());
    }

    /** Tells the consumers that no inventory runs because the reader cannot be set up. */
    void onSetupFailed(RefusedException cause) {
        publish(new PushModeStatus(cause, Duration.ZERO, true));
    }

    private void publish(PushModeStatus status) {
        demands.current()
                .pushConsumers()
                .forEach(consumer -> consumer.statusListener().accept(status));
    }

    /**
     * A reader reacts only to a change of an input, so the host starts the inventory if the input is already at its level. A
     * refusal means that the reader has just started or stopped the inventory by itself.
     */
    private void startWithoutEdge(CommandChannel channel) {
        specs.setUncertain(true);
        LlrpCommands.tryCall(channel, LlrpCommands.forSpec(MessageType.START_ROSPEC, Purpose.CONTINUOUS.roSpecId));
        if (!router.isTriggered()) {
            LlrpCommands.tryCall(channel, LlrpCommands.forSpec(MessageType.STOP_ROSPEC, Purpose.CONTINUOUS.roSpecId));
        }
        specs.setUncertain(false);
    }

    PushModeStatus status() {
        Refusal last = refusal;
        return new PushModeStatus(
                last == null ? null : last.cause(), Duration.ZERO, !isInstalled() || !router.isTriggered());
    }
}

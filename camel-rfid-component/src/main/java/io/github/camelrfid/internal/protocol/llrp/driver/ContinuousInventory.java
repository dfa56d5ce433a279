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
 * Runs the continuous inventory while a consumer with {@code source=push} wants reads, and stops it otherwise. Callers
 * must hold the link lock, except for {@link #isUpdateDue}, which any thread may call.
 */
final class ContinuousInventory {
    /** An inventory that the reader refused, and the time at which it is tried again. */
    private record Refusal(InventoryPlan plan, RefusedException cause, Deadline retryAt) {}

    private static final Logger LOG = LoggerFactory.getLogger(ContinuousInventory.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

    private final EndpointRequirements demands;
    private final LlrpSpecInstaller specs;
    private final UnsolicitedMessageRouter router;
    private volatile @Nullable Refusal refusal;

    ContinuousInventory(EndpointRequirements demands, LlrpSpecInstaller specs, UnsolicitedMessageRouter router) {
        this.demands = demands;
        this.specs = specs;
        this.router = router;
    }

    private @Nullable InventoryPlan wantedPlan() {
        EndpointRequirements.Combined demand = demands.current();
        return demand.wantsPush()
                ? new InventoryPlan(Purpose.CONTINUOUS, demand.options(), demand.scope(), Duration.ZERO)
                : null;
    }

    private boolean isInstalled() {
        InventoryPlan installed = specs.installed();
        return installed != null && installed.purpose() == Purpose.CONTINUOUS;
    }

    /**
     * Returns whether the reader has stopped an inventory that was meant to run forever, for example after a radio
     * error.
     */
    private boolean hasEndedByItself(InventoryPlan wanted) {
        return wanted.options().trigger() == null && isInstalled() && router.hasContinuousInventoryEnded();
    }

    void onConnect() {
        refusal = null;
    }

    /**
     * Returns whether {@link #update} must run to start, change or stop the continuous inventory. A finished poll or
     * operation may leave its inventory definition (ROSpec) in the reader. That alone needs no update, because such a
     * ROSpec never starts by itself.
     */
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

    /**
     * Starts, changes or stops the continuous inventory, according to what the consumers need. If the reader refuses
     * the inventory, this method notifies the consumers and does not throw. It can run as part of an unrelated
     * operation, such as a tag write, which must not fail because of the inventory.
     */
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
     * Starts the inventory if the condition in the option {@code startInput}, such as "input 1 is high", is already
     * true. The reader would not start the inventory by itself, because it reacts only to a change of the input.
     *
     * <p>If the input changes during this call, the reader may have started or stopped the inventory already. It then
     * refuses the request to do so, and this method ignores the refusal.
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

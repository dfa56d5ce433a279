package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.OperationIds;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Runs the ROSpecs that end after a duration: inventories, and accesses to a tag. The link lock guards this class. */
final class TimedRuns {
    /** How long after its duration a ROSpec is stopped by the host, if the reader has sent no event for its end. */
    private static final Duration END_EVENT_DELAY = Duration.ofMillis(500);

    private static final int ACCESS_SPEC_IDS = 1_000_000;

    private final SpecInstaller specs;
    private final MessageRouter router;
    private int accessCount;
    private int operationCount;

    TimedRuns(SpecInstaller specs, MessageRouter router) {
        this.specs = specs;
        this.router = router;
    }

    /** If the reader fails after it has reported tags, those tags are returned as an incomplete result. */
    InventoryResult inventory(CommandChannel channel, InventoryPlan plan) {
        specs.install(channel, plan);
        InventoryRun run = new InventoryRun(plan.purpose(), List.of());
        router.setRun(run);
        specs.setUncertain(true);
        boolean cutShort = false;
        try {
            start(channel, plan.purpose());
            channel.awaitPushed(plan.duration().plus(END_EVENT_DELAY), () -> run.ended || channel.isCancelled());
            if (isTrueNow(channel, () -> run.ended)) {
                // Some readers send a report after the end event. It arrives before the reply to this request.
                channel.send(Request.of(MessageType.GET_ROSPECS));
            } else {
                cutShort = channel.isCancelled();
                stop(channel, plan.purpose());
            }
            specs.setUncertain(false);
        } catch (ReaderUnavailableException e) {
            router.setRun(null);
            if (run.tags.isEmpty()) {
                throw e;
            }
            cutShort = true;
        } finally {
            router.setRun(null);
        }
        return new InventoryResult(run.tags, !cutShort && !run.lostReads);
    }

    /**
     * Runs an AccessSpec at most once. The spec is tied to a ROSpec that ends by itself, so even after a lost connection it can
     * run only until that end. If this method fails, the state stays uncertain, and the driver deletes all specs at its next
     * chance.
     */
    AccessOutcome access(CommandChannel channel, LlrpOptions options, AccessRequest request) {
        specs.install(
                channel, new InventoryPlan(Purpose.ACCESS, options, InventoryScope.EVERYTHING, request.waitTime()));
        accessCount = accessCount % ACCESS_SPEC_IDS + 1;
        int specId = AccessSpecs.TID_SPEC_ID + accessCount;
        List<Integer> operationIds = request.operations().stream()
                .map(operation -> OperationIds.of(operationCount++, operation.readsPasswords()))
                .toList();
        InventoryRun run = new InventoryRun(Purpose.ACCESS, operationIds);
        router.setRun(run);
        specs.setUncertain(true);
        try {
            LlrpCommands.call(channel, AccessSpecs.runningOnce(specId, request, operationIds));
            Request enable = LlrpCommands.forSpec(MessageType.ENABLE_ACCESSSPEC, specId);
            LlrpCommands.call(channel, request.changing() ? enable.changing() : enable);
            start(channel, Purpose.ACCESS);
            channel.awaitPushed(request.waitTime().plus(END_EVENT_DELAY), () -> run.hasAllResults() || run.ended);
            stopAndDelete(channel, specId, run);
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            // The outcome is known if the results arrived before the failure.
            router.setRun(null);
            if (!run.hasAllResults()) {
                throw e;
            }
        } finally {
            router.setRun(null);
        }
        return run.outcome();
    }

    /**
     * Stops the radio and deletes the AccessSpec. The reader deletes a spec that has run, and then refuses to delete it again.
     * So a spec that can still be deleted has not run.
     */
    private void stopAndDelete(CommandChannel channel, int specId, InventoryRun run) {
        stop(channel, Purpose.ACCESS);
        boolean deleted = LlrpCommands.tryCall(channel, LlrpCommands.forSpec(MessageType.DELETE_ACCESSSPEC, specId))
                .isSuccess();
        boolean mayHaveRun = !deleted
                || isTrueNow(channel, () -> run.lostReads || run.outcome().tag() != null);
        if (mayHaveRun && !channel.awaitPushed(channel.timeout(), run::hasAllResults)) {
            throw channel.failure("it may have accessed the tag, but did not report the result");
        }
        specs.setUncertain(false);
    }

    /** Evaluates a condition on a run while no frame is being handled. */
    private static boolean isTrueNow(CommandChannel channel, BooleanSupplier condition) {
        return channel.awaitPushed(Duration.ZERO, condition);
    }

    private static void start(CommandChannel channel, Purpose purpose) {
        LlrpCommands.call(channel, LlrpCommands.forSpec(MessageType.START_ROSPEC, purpose.roSpecId));
    }

    /** The reader refuses to stop a ROSpec that has already ended, which is harmless. */
    private static void stop(CommandChannel channel, Purpose purpose) {
        LlrpCommands.tryCall(
                channel,
                LlrpCommands.forSpec(MessageType.STOP_ROSPEC, purpose.roSpecId).with(Request.Trait.BEHIND_READS));
    }
}

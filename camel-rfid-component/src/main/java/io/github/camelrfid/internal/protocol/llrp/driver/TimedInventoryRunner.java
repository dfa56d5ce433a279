package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.TagOperationIds;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryScope;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Runs LLRP inventories (ROSpecs) of limited duration. Polls use them, and so do operations that find or access a tag.
 * Callers must hold the link lock.
 */
final class TimedInventoryRunner {
    /**
     * The extra time that the host waits for the event that an inventory has ended, before it stops the inventory
     * itself.
     */
    private static final Duration END_EVENT_DELAY = Duration.ofMillis(500);

    private static final int ACCESS_SPEC_IDS = 1_000_000;

    private final LlrpSpecInstaller specs;
    private final UnsolicitedMessageRouter router;
    private int accessCount;
    private int operationCount;

    TimedInventoryRunner(LlrpSpecInstaller specs, UnsolicitedMessageRouter router) {
        this.specs = specs;
        this.router = router;
    }

    /**
     * Runs one inventory and returns its tags. If the reader fails after reporting some tags, those tags are returned
     * as an incomplete result.
     */
    InventoryResult inventory(CommandChannel channel, InventoryPlan plan) {
        specs.install(channel, plan);
        InventoryResultCollector run = new InventoryResultCollector(plan.purpose(), List.of());
        router.setRun(run);
        specs.setUncertain(true);
        boolean cutShort = false;
        try {
            start(channel, plan.purpose());
            channel.awaitPushed(plan.duration().plus(END_EVENT_DELAY), () -> run.ended || channel.isCancelled());
            if (isTrueNow(channel, () -> run.ended)) {
                // Some readers send a last report after the event that the inventory has ended. Send a harmless request
                // and wait for its reply, because that report arrives before the reply.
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
     * Runs tag operations (an AccessSpec) at most once. The reader can run them only during one inventory of limited
     * duration. So even if the connection is lost, they cannot run unexpectedly later. If this method fails, the driver
     * deletes all of the reader's ROSpecs and AccessSpecs as soon as it can.
     */
    TagAccessOutcome access(CommandChannel channel, LlrpOptions options, TagAccessRequest request) {
        specs.install(
                channel, new InventoryPlan(Purpose.ACCESS, options, InventoryScope.EVERYTHING, request.waitTime()));
        accessCount = accessCount % ACCESS_SPEC_IDS + 1;
        int specId = AccessSpecBuilder.TID_SPEC_ID + accessCount;
        List<Integer> operationIds = request.operations().stream()
                .map(operation -> TagOperationIds.of(operationCount++, operation.readsPasswords()))
                .toList();
        InventoryResultCollector run = new InventoryResultCollector(Purpose.ACCESS, operationIds);
        router.setRun(run);
        specs.setUncertain(true);
        try {
            LlrpCommands.call(channel, AccessSpecBuilder.runningOnce(specId, request, operationIds));
            Request enable = LlrpCommands.forSpec(MessageType.ENABLE_ACCESSSPEC, specId);
            LlrpCommands.call(channel, request.changing() ? enable.changing() : enable);
            start(channel, Purpose.ACCESS);
            channel.awaitPushed(request.waitTime().plus(END_EVENT_DELAY), () -> run.hasAllResults() || run.ended);
            stopAndDelete(channel, specId, run);
        } catch (ReaderUnavailableException | OutcomeUnknownException e) {
            // If all results arrived before the connection failed, the outcome is known, and the failure is ignored.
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
     * Stops the inventory and deletes the pending tag operations (the AccessSpec). If the operations may already have
     * run, this method then waits for their results. For example, a refused deletion suggests that they have run,
     * because a reader deletes an AccessSpec by itself after running it.
     */
    private void stopAndDelete(CommandChannel channel, int specId, InventoryResultCollector run) {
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

    /** Evaluates the condition once, without waiting. No received frame is handled during the evaluation. */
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

package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.ReaderClock.NEVER;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.llrp.ReaderSettings.Event;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One execution of a ROSpec, from its start to its end. It runs the AISpecs in order and applies the stop triggers. */
final class RoSpecRun {
    private static final int STARTED = 0;
    private static final int ENDED = 1;
    private static final int PREEMPTED = 2;

    private final RoSpec spec;
    private final LlrpReaderState state;
    private final InventoryRoundRunner radio;
    private final long endTime;
    private final Set<Gen2Chip> observedTags = new HashSet<>();
    private int aiSpecIndex;
    private long aiSpecEndTime;
    private long nextRoundTime;
    private long lastNewTagTime;
    private int rounds;
    private boolean ended;

    RoSpecRun(RoSpec spec, LlrpReaderState state, InventoryRoundRunner radio) {
        this.spec = spec;
        this.state = state;
        this.radio = radio;
        this.endTime = deadline(spec.stop());
        sendEvent(STARTED, 0);
        startAiSpec();
    }

    private long deadline(RoSpec.Stop stop) {
        return stop.timeLimit().map(limit -> state.clock().now() + limit).orElse(NEVER);
    }

    private void startAiSpec() {
        aiSpecEndTime = deadline(aiSpec().stop());
        nextRoundTime = state.clock().now();
        lastNewTagTime = nextRoundTime;
        observedTags.clear();
        rounds = 0;
    }

    RoSpec spec() {
        return spec;
    }

    RoSpec.AiSpec aiSpec() {
        return spec.aiSpecs().get(aiSpecIndex);
    }

    boolean hasEnded() {
        return ended;
    }

    long nextActionTime() {
        return Math.min(nextRoundTime, Math.min(endTime, aiSpecEndTime));
    }

    void setNextRoundTime(long time) {
        nextRoundTime = time;
    }

    /**
     * Does whatever is due now: ends the ROSpec, starts the next AISpec, or runs an inventory round.
     *
     * @param followingRoundTime if this call runs a round, the time at which the round after it is due
     */
    void step(long followingRoundTime) {
        long now = state.clock().now();
        if (now >= endTime) {
            stop();
        } else if (now >= aiSpecEndTime) {
            continueWithNextAiSpec();
        } else {
            nextRoundTime = followingRoundTime;
            rounds++;
            if (observedTags.addAll(radio.round(spec, aiSpecIndex))) {
                lastNewTagTime = now;
            }
            if (aiSpec().stop().observation().isEmpty()) {
                observedTags.clear();
            } else if (isReached(aiSpec().stop().observation().get())) {
                continueWithNextAiSpec();
            }
        }
    }

    private boolean isReached(RoSpec.Observation observation) {
        return switch (observation.goal()) {
            case TAGS -> observedTags.size() >= observation.tags();
            case NO_NEW_TAGS -> state.clock().now() - lastNewTagTime >= observation.quietTime();
            case ATTEMPTS -> rounds >= observation.attempts();
        };
    }

    void onInputChanged(int port, boolean high) {
        if (spec.stop().gpi().filter(level -> level.is(port, high)).isPresent()) {
            stop();
        } else if (aiSpec().stop().gpi().filter(level -> level.is(port, high)).isPresent()) {
            continueWithNextAiSpec();
        }
    }

    private void continueWithNextAiSpec() {
        if (aiSpecIndex == spec.aiSpecs().size() - 1) {
            stop();
        } else {
            endAiSpec();
            aiSpecIndex++;
            startAiSpec();
        }
    }

    private void endAiSpec() {
        reportIf(ReportSpec.Trigger.AISPEC_END);
        state.buffer()
                .event(
                        state.settings().isOn(Event.AISPEC) ? Event.AISPEC : Event.AISPEC_DETAILS,
                        LlrpFieldWriter.of(ParameterType.AISPEC_EVENT)
                                .u8(0)
                                .u32(spec.id())
                                .u16(aiSpecIndex + 1));
    }

    void stop() {
        end(ENDED, 0);
    }

    void preemptBy(RoSpec other) {
        end(PREEMPTED, other.id());
    }

    private void end(int event, long preemptingId) {
        ended = true;
        endAiSpec();
        reportIf(ReportSpec.Trigger.ROSPEC_END);
        sendEvent(event, preemptingId);
        if (state.model().has(LlrpVariant.EMPTY_REPORT_AFTER_END)) {
            state.buffer().report(List.of());
        }
    }

    /**
     * Sends the collected reads if {@code trigger} is the ROSpec's report trigger. If there are no reads, an empty
     * report is sent, unless the ROSpec is also set to report after a given number of tags.
     */
    private void reportIf(ReportSpec.Trigger trigger) {
        ReportSpec report = state.reportSpecOf(spec);
        if (report.trigger() == trigger
                && (report.entries() == 0 || state.buffer().hasCollected())) {
            state.buffer().reportCollected();
        }
    }

    private void sendEvent(int event, long preemptingId) {
        state.buffer()
                .event(
                        Event.ROSPEC,
                        LlrpFieldWriter.of(ParameterType.ROSPEC_EVENT)
                                .u8(event)
                                .u32(spec.id())
                                .u32(preemptingId));
    }
}

package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.ReaderClock.NEVER;
import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Stores a reader's ROSpecs and applies their start triggers. One ROSpec runs at a time, with or without a host. */
final class RoSpecScheduler {

    private static final class Stored {
        final RoSpec spec;
        boolean enabled;
        long startTime = NEVER;
        long firstPeriodTime;

        Stored(RoSpec spec) {
            this.spec = spec;
        }
    }

    private final LlrpReaderState state;
    private final InventoryRoundRunner radio;
    private final LongSupplier roundInterval;
    private final Map<Long, Stored> specs = new LinkedHashMap<>();
    private @Nullable RoSpecRun run;

    RoSpecScheduler(LlrpReaderState state, InventoryRoundRunner radio, LongSupplier roundInterval) {
        this.state = state;
        this.radio = radio;
        this.roundInterval = roundInterval;
    }

    void add(RoSpec spec) {
        require(!specs.containsKey(spec.id()), "ROSpec " + spec.id() + " is already configured");
        require(specs.size() < state.model().maxRoSpecs(), "The maximum number of ROSpecs is already configured");
        if (state.model().isImpinj()) {
            spec.aiSpecs().forEach(this::requireEqualAntennas);
        }
        specs.put(spec.id(), new Stored(spec));
    }

    private void requireEqualAntennas(RoSpec.AiSpec aiSpec) {
        require(
                aiSpec.antennas().stream()
                                .map(antenna -> settingsIn(aiSpec, antenna).sharedSettings())
                                .distinct()
                                .count()
                        == 1,
                "All antennas of an AISpec must have the same mode, hop table, channel and filters");
    }

    private AntennaSettings settingsIn(RoSpec.AiSpec aiSpec, int antenna) {
        return state.settings()
                .antenna(antenna)
                .with(aiSpec.inventories().get(0).settings());
    }

    /** Returns the settings of an antenna in the running ROSpec, or the reader's own settings if none is running. */
    AntennaSettings currentSettings(int antenna) {
        return run == null ? state.settings().antenna(antenna) : settingsIn(run.aiSpec(), antenna);
    }

    void enable(long id) {
        long now = state.clock().now();
        for (Stored stored : select(id)) {
            if (!stored.enabled) {
                stored.enabled = true;
                stored.startTime = stored.spec.start().immediate() ? now : NEVER;
                stored.spec.start().period().ifPresent(period -> {
                    stored.firstPeriodTime =
                            period.utc().map(state.clock()::fromUtc).orElse(now) + period.offset();
                    stored.startTime = stored.firstPeriodTime;
                });
            }
        }
    }

    void disable(long id) {
        for (Stored stored : select(id)) {
            if (isActive(stored)) {
                updateRun(RoSpecRun::stop);
            }
            stored.enabled = false;
            stored.startTime = NEVER;
        }
    }

    void delete(long id) {
        disable(id);
        specs.values().removeAll(select(id));
    }

    void start(long id) {
        Stored stored = selectOne(id);
        require(stored.enabled && !isActive(stored), "ROSpec " + id + " is not in the inactive state");
        stored.startTime = state.clock().now();
    }

    void stop(long id) {
        require(isActive(selectOne(id)), "ROSpec " + id + " is not in the active state");
        updateRun(RoSpecRun::stop);
    }

    /** Returns the ROSpec with the given id. The id 0 selects all ROSpecs. */
    private List<Stored> select(long id) {
        return id == 0 ? List.copyOf(specs.values()) : List.of(selectOne(id));
    }

    private Stored selectOne(long id) {
        Stored stored = specs.get(id);
        if (stored == null) {
            throw RefusalException.of(RefusalException.BAD_FIELD, "There is no ROSpec " + id);
        }
        return stored;
    }

    private boolean isActive(Stored stored) {
        return run != null && run.spec().id() == stored.spec.id();
    }

    /**
     * Starts or stops the ROSpecs that are triggered by this change of a digital input. Only a change of level is a
     * trigger. A ROSpec therefore does not start if the input already had the required level when the ROSpec was
     * enabled.
     */
    void onInputChanged(int port, boolean high) {
        for (Stored stored : specs.values()) {
            boolean triggered = stored.spec
                    .start()
                    .gpi()
                    .filter(level -> level.is(port, high))
                    .isPresent();
            if (triggered && stored.enabled && !isActive(stored)) {
                stored.startTime = state.clock().now();
            }
        }
        updateRun(active -> active.onInputChanged(port, high));
    }

    /** Makes the next inventory round due now, so that a test need not wait for it. */
    void readNow() {
        updateRun(active -> active.setNextRoundTime(state.clock().now()));
    }

    long nextActionTime() {
        return Math.min(
                run == null ? NEVER : run.nextActionTime(),
                nextToStart().map(stored -> stored.startTime).orElse(NEVER));
    }

    private Optional<Stored> nextToStart() {
        long now = state.clock().now();
        return specs.values().stream()
                .filter(stored -> stored.startTime != NEVER
                        && (run == null || stored.spec.priority() < run.spec().priority()))
                .min(Comparator.<Stored>comparingLong(stored -> Math.max(now, stored.startTime))
                        .thenComparingInt(stored -> stored.spec.priority()));
    }

    /** Performs every action that is due up to the given time, each at its own time. */
    void advanceTo(long time) {
        ReaderClock clock = state.clock();
        for (long due = nextActionTime(); due <= time; due = nextActionTime()) {
            clock.advanceTo(due);
            Stored starting = nextToStart()
                    .filter(stored -> stored.startTime <= clock.now())
                    .orElse(null);
            if (starting != null) {
                updateRun(active -> active.preemptBy(starting.spec));
                starting.startTime = NEVER;
                run = new RoSpecRun(starting.spec, state, radio);
            } else {
                // While no host is connected, the reader may be discarding its reports. In that case, skip ahead to the
                // time that the clock is being advanced to. Otherwise the simulator might compute hours of inventory
                // rounds that nobody receives.
                long following = Math.max(
                        clock.now() + roundInterval.getAsLong(), state.buffer().isDiscarding() ? time : 0);
                updateRun(active -> active.step(following));
            }
        }
        clock.advanceTo(time);
    }

    /**
     * Applies an action to the running ROSpec, if there is one. If the action ends that ROSpec, this method schedules
     * the ROSpec's next start.
     */
    private void updateRun(Consumer<RoSpecRun> action) {
        RoSpecRun active = run;
        if (active == null) {
            return;
        }
        action.accept(active);
        if (active.hasEnded()) {
            run = null;
            Stored stored = selectOne(active.spec().id());
            stored.startTime = restartTime(stored);
        }
    }

    private long restartTime(Stored stored) {
        long now = state.clock().now();
        if (stored.spec.start().immediate()) {
            return now + roundInterval.getAsLong();
        }
        long period = stored.spec.start().period().map(RoSpec.Period::period).orElse(0L);
        if (stored.firstPeriodTime > now) {
            return stored.firstPeriodTime;
        }
        return period == 0 ? NEVER : now + period - Math.floorMod(now - stored.firstPeriodTime, period);
    }

    Optional<RoSpec> running() {
        return Optional.ofNullable(run).map(RoSpecRun::spec);
    }

    void addTo(LlrpFieldWriter reply) {
        for (Stored stored : specs.values()) {
            int idleState = stored.enabled ? 1 : 0;
            reply.add(stored.spec.encode(isActive(stored) ? 2 : idleState));
        }
    }

    List<Long> ids() {
        return List.copyOf(specs.keySet());
    }
}

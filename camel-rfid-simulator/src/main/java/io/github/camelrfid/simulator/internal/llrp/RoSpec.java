package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.inRange;
import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A parsed ROSpec. All times are in microseconds.
 *
 * @param priority 0 is the highest priority
 * @param source the parameter as the host sent it
 */
record RoSpec(
        long id,
        int priority,
        Start start,
        Stop stop,
        List<AiSpec> aiSpecs,
        Optional<ReportSpec> report,
        LlrpFieldParser source) {

    /**
     * The condition that starts a ROSpec. If it is not immediate and has neither a period nor an input, the ROSpec
     * starts only on the request START_ROSPEC.
     */
    record Start(boolean immediate, Optional<Period> period, Optional<GpiLevel> gpi) {}

    /**
     * A periodic start trigger. The first start is {@code offset} after the time {@code utc}, or after ENABLE_ROSPEC if
     * {@code utc} is empty.
     */
    record Period(long offset, long period, Optional<Long> utc) {}

    record GpiLevel(int port, boolean high, long timeout) {
        boolean is(int changedPort, boolean level) {
            return port == changedPort && high == level;
        }
    }

    /**
     * The condition that stops a ROSpec or an AISpec. The spec can wait for an input to change ({@code gpi}), or for
     * tags to be seen ({@code observation}). {@code timeLimit} is the timeout of that wait. If the spec waits for
     * neither, {@code timeLimit} is its fixed duration.
     */
    record Stop(Optional<Long> timeLimit, Optional<GpiLevel> gpi, Optional<Observation> observation) {}

    record Observation(Goal goal, int tags, int attempts, long quietTime, long timeout) {}

    /**
     * The condition that ends an AISpec with the stop trigger "tag observation": enough tags were seen, no new tag was
     * seen for some time, or enough inventory attempts were made.
     */
    enum Goal {
        TAGS,
        NO_NEW_TAGS,
        ATTEMPTS
    }

    record AiSpec(List<Integer> antennas, Stop stop, List<InventorySpec> inventories) {}

    record InventorySpec(int id, List<AntennaSettings> settings) {}

    private record Boundary(Start start, Stop stop) {}

    static RoSpec parse(LlrpFieldParser in, VendorDialect dialect) {
        SimulatedLlrpHardware model = dialect.model();
        long id = in.u32();
        require(id != 0, "ROSpecID must not be 0");
        int priority = inRange("Priority", in.u8(), 0, model.priorities() - 1);
        require(in.u8() == 0, "A new ROSpec must be disabled");
        Boundary boundary = in.one(
                ParameterType.BOUNDARY,
                fields -> new Boundary(
                        fields.one(ParameterType.START_TRIGGER, start -> parseStart(start, model)),
                        fields.one(ParameterType.STOP_TRIGGER, stop -> parseStop(stop, model))));
        List<AiSpec> aiSpecs = in.oneOrMore(ParameterType.AISPEC, spec -> parseAiSpec(spec, dialect));
        inRange("The number of AISpecs", aiSpecs.size(), 1, SimulatedLlrpHardware.MAX_AISPECS);
        Optional<ReportSpec> report = in.optional(ParameterType.REPORT_SPEC, spec -> ReportSpec.parse(spec, dialect));
        return new RoSpec(id, priority, boundary.start(), boundary.stop(), aiSpecs, report, in);
    }

    private static Start parseStart(LlrpFieldParser in, SimulatedLlrpHardware model) {
        int kind = inRange("ROSpecStartTriggerType", in.u8(), 0, 3);
        Optional<Period> period = in.optional(
                ParameterType.PERIODIC_TRIGGER,
                fields -> new Period(
                        fields.millisAsMicros(),
                        fields.millisAsMicros(),
                        fields.optional(ParameterType.UTC_TIMESTAMP, time -> (time.u32() << 32) | time.u32())));
        Optional<GpiLevel> gpi = in.optional(ParameterType.GPI_TRIGGER, RoSpec::parseGpi);
        return new Start(kind == 1, triggerValue(period, kind == 2, model), gpiValue(gpi, kind == 3, model));
    }

    private static Stop parseStop(LlrpFieldParser in, SimulatedLlrpHardware model) {
        boolean canObserve =
                in.type() == ParameterType.AISPEC_STOP_TRIGGER && !model.has(LlrpVariant.NO_OBSERVATION_TRIGGER);
        int kind = inRange("The stop trigger type", in.u8(), 0, canObserve ? 3 : 2);
        long duration = in.millisAsMicros();
        Optional<GpiLevel> gpi = gpiValue(in.optional(ParameterType.GPI_TRIGGER, RoSpec::parseGpi), kind == 2, model);
        Optional<Observation> observation = triggerValue(
                in.optional(ParameterType.OBSERVATION_TRIGGER, RoSpec::parseObservation), kind == 3, model);
        Optional<Long> timeout = gpi.map(GpiLevel::timeout)
                .or(() -> observation.map(Observation::timeout))
                .filter(time -> time > 0);
        return new Stop(kind == 1 ? Optional.of(duration) : timeout, gpi, observation);
    }

    /**
     * Checks and returns an optional parameter of a start or stop trigger, such as the period, which only a periodic
     * trigger needs. The request is refused if a needed parameter is missing. If a parameter is present but not needed,
     * an Impinj reader refuses the request, and other readers ignore the parameter.
     */
    private static <T> Optional<T> triggerValue(Optional<T> child, boolean needed, SimulatedLlrpHardware model) {
        if (needed ? child.isEmpty() : child.isPresent() && model.isImpinj()) {
            throw RefusalException.of(
                    RefusalException.BAD_PARAMETER, "The parameters of a trigger do not match its type");
        }
        return needed ? child : Optional.empty();
    }

    private static Optional<GpiLevel> gpiValue(Optional<GpiLevel> child, boolean needed, SimulatedLlrpHardware model) {
        Optional<GpiLevel> gpi = triggerValue(child, needed, model);
        gpi.ifPresent(level -> inRange("GPIPortNum", level.port(), 1, SimulatedLlrpHardware.PORTS));
        return gpi;
    }

    private static GpiLevel parseGpi(LlrpFieldParser in) {
        return new GpiLevel(in.u16(), in.flag(), in.millisAsMicros());
    }

    private static Observation parseObservation(LlrpFieldParser in) {
        Goal goal = Goal.values()[inRange("TriggerType", in.u8(), 0, 2)];
        in.u8(); // This byte is reserved.
        return new Observation(goal, in.u16(), in.u16(), in.u16() * 1000L, in.millisAsMicros());
    }

    private static AiSpec parseAiSpec(LlrpFieldParser in, VendorDialect dialect) {
        List<Integer> antennas = new ArrayList<>();
        for (int count = in.u16(); count > 0; count--) {
            antennas.add(inRange("AntennaID", in.u16(), 0, SimulatedLlrpHardware.PORTS));
        }
        require(!antennas.isEmpty(), "An AISpec needs an antenna");
        require(antennas.size() == 1 || !antennas.contains(0), "Antenna 0 must be the only antenna of an AISpec");
        Stop stop = in.one(ParameterType.AISPEC_STOP_TRIGGER, trigger -> parseStop(trigger, dialect.model()));
        List<InventorySpec> inventories =
                in.oneOrMore(ParameterType.INVENTORY_SPEC, spec -> parseInventorySpec(spec, dialect));
        inRange(
                "The number of InventoryParameterSpecs",
                inventories.size(),
                1,
                dialect.model().maxInventorySpecs());
        dialect.readCustoms(in);
        return new AiSpec(
                antennas.contains(0)
                        ? IntStream.rangeClosed(1, SimulatedLlrpHardware.PORTS)
                                .boxed()
                                .toList()
                        : antennas,
                stop,
                inventories);
    }

    private static InventorySpec parseInventorySpec(LlrpFieldParser in, VendorDialect dialect) {
        int id = inRange("InventoryParameterSpecID", in.u16(), 1, 0xFFFF);
        require(in.u8() == 1, "ProtocolID must be 1, which is Gen2");
        List<AntennaSettings> settings =
                in.all(ParameterType.ANTENNA_CONFIGURATION, antenna -> AntennaSettings.parse(antenna, dialect));
        dialect.readCustoms(in);
        return new InventorySpec(id, settings);
    }

    /** Encodes the ROSpec as the host sent it, but with the given state. */
    LlrpFieldWriter encode(int state) {
        byte[] body = source.body();
        body[5] = (byte) state;
        return LlrpFieldWriter.of(ParameterType.ROSPEC).bytes(body);
    }
}

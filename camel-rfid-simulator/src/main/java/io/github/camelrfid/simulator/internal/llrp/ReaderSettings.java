package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.inRange;
import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;
import static io.github.camelrfid.simulator.internal.llrp.SimulatedLlrpHardware.PORTS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The configuration that SET_READER_CONFIG changes. It outlives a connection, but not a restart. */
final class ReaderSettings {
    private static final int IMPINJ_LINK_MONITOR = 38;
    private static final int IMPINJ_REPORT_BUFFER = 39;
    private static final int IMPINJ_ACCESS_CONFIG = 40;
    private static final int IMPINJ_REQUESTED_DATA = 21;
    private static final int ZEBRA_AUTONOMOUS_STATE = 101;

    /** The kinds of event that a host can switch on. Each constant's ordinal is its event type number in LLRP. */
    enum Event {
        HOP,
        GPI,
        ROSPEC,
        BUFFER_WARNING,
        EXCEPTION,
        SURVEY,
        AISPEC,
        AISPEC_DETAILS,
        ANTENNA
    }

    /**
     * A validated SET_READER_CONFIG request.
     *
     * @param changesRadioOrOutput false if the request only configures events and reports
     */
    record Change(boolean factoryReset, boolean changesRadioOrOutput, List<Runnable> steps) {}

    private final SimulatedLlrpHardware model;
    private final AntennaAndInputState wiring;
    private final List<AntennaSettings> antennas = new ArrayList<>();
    private final int[] gainsCentiDbi = new int[PORTS + 1];
    private final Set<Event> events = EnumSet.noneOf(Event.class);
    private final BitSet enabledInputs = new BitSet();
    private final BitSet outputs = new BitSet();
    private ReportSpec report = ReportSpec.FACTORY;
    private boolean accessReportsAtOnce;
    private long keepalivePeriod;
    private int maxUnacknowledgedKeepalives;
    private boolean hold;
    private int stamp;

    ReaderSettings(SimulatedLlrpHardware model, AntennaAndInputState wiring) {
        this.model = model;
        this.wiring = wiring;
        reset();
    }

    private void reset() {
        antennas.clear();
        IntStream.rangeClosed(1, PORTS).forEach(antenna -> antennas.add(AntennaSettings.factory(antenna, model)));
        Arrays.fill(gainsCentiDbi, 0);
        events.clear();
        enabledInputs.set(1, PORTS + 1, !model.isImpinj());
        outputs.clear();
        report = ReportSpec.FACTORY;
        accessReportsAtOnce = false;
        keepalivePeriod = model.isZebra() ? TimeUnit.SECONDS.toMicros(5) : 0;
        maxUnacknowledgedKeepalives = model.isZebra() ? 3 : 0;
        hold = model.isZebra();
    }

    /** Validates a whole request before anything is changed, because a refused request must have no effect. */
    Change parseChange(LlrpFieldParser in, VendorDialect dialect) {
        boolean factoryReset = in.flag();
        List<Runnable> setup = new ArrayList<>();
        List<Runnable> radioOrOutput = new ArrayList<>();
        in.optional(ParameterType.EVENT_SWITCHES, all -> all.oneOrMore(ParameterType.EVENT_SWITCH, this::parseSwitch))
                .ifPresent(setup::addAll);
        radioOrOutput.addAll(in.all(ParameterType.ANTENNA_PROPERTIES, this::parseGain));
        List<AntennaSettings> radio =
                in.all(ParameterType.ANTENNA_CONFIGURATION, antenna -> AntennaSettings.parse(antenna, dialect));
        if (!radio.isEmpty()) {
            radioOrOutput.add(() -> antennas.replaceAll(antenna -> antenna.with(radio)));
        }
        in.optional(ParameterType.REPORT_SPEC, spec -> ReportSpec.parse(spec, dialect))
                .ifPresent(spec -> setup.add(() -> report = spec));
        in.optional(ParameterType.ACCESS_REPORT_SPEC, AccessSpec::parseReportsAtOnce)
                .ifPresent(atOnce -> setup.add(() -> accessReportsAtOnce = atOnce));
        in.optional(ParameterType.KEEPALIVE_SPEC, this::parseKeepalive).ifPresent(setup::add);
        radioOrOutput.addAll(in.all(ParameterType.GPO, port -> parsePort(port, outputs)));
        setup.addAll(in.all(ParameterType.GPI, port -> parsePort(port, enabledInputs)));
        in.optional(ParameterType.HOLD, LlrpFieldParser::flag).ifPresent(on -> setup.add(() -> hold = on));
        LlrpFieldParser monitor = dialect.readCustoms(
                        in, IMPINJ_LINK_MONITOR, IMPINJ_REPORT_BUFFER, IMPINJ_ACCESS_CONFIG)
                .get(IMPINJ_LINK_MONITOR);
        if (monitor != null && model.isImpinj()) {
            int limit = inRange("LinkMonitorMode", monitor.u16(), 0, 1) * monitor.u16();
            setup.add(() -> maxUnacknowledgedKeepalives = limit);
        }
        in.requireEnd();
        setup.addAll(radioOrOutput);
        return new Change(factoryReset, factoryReset || !radioOrOutput.isEmpty(), setup);
    }

    void apply(Change change) {
        if (change.factoryReset()) {
            reset();
        }
        change.steps().forEach(Runnable::run);
        stamp++;
    }

    private Runnable parseSwitch(LlrpFieldParser in) {
        Event event = Event.values()[inRange("EventType", in.u16(), 0, Event.values().length - 1)];
        return in.flag() ? () -> events.add(event) : () -> events.remove(event);
    }

    private Runnable parseGain(LlrpFieldParser in) {
        if (!model.canSetGain()) {
            throw RefusalException.of(RefusalException.UNSUPPORTED_PARAMETER, "Antenna properties cannot be set");
        }
        in.flag(); // A host cannot set whether an antenna is connected.
        int antenna = inRange("AntennaID", in.u16(), 1, PORTS);
        int gain = in.u16();
        return () -> gainsCentiDbi[antenna] = gain;
    }

    private Runnable parseKeepalive(LlrpFieldParser in) {
        boolean periodic = inRange("KeepaliveTriggerType", in.u8(), 0, 1) == 1;
        long period = in.millisAsMicros();
        require(!periodic || period > 0, "A periodic keepalive needs a period");
        return () -> keepalivePeriod = periodic ? period : 0;
    }

    private static Runnable parsePort(LlrpFieldParser in, BitSet ports) {
        int port = inRange("The port number", in.u16(), 1, PORTS);
        boolean on = in.flag();
        if (in.type() == ParameterType.GPI) {
            in.u8(); // A host cannot set the level of an input.
        }
        return () -> ports.set(port, on);
    }

    /** Adds the settings that a GET_READER_CONFIG request asks for to the reply. */
    void addTo(LlrpFieldWriter reply, LlrpFieldParser request, VendorDialect dialect) {
        List<Integer> antennaIds = ports("AntennaID", request.u16());
        int what = inRange("RequestedData", request.u8(), 0, 11);
        List<Integer> inputIds = ports("GPIPortNum", request.u16());
        List<Integer> outputIds = ports("GPOPortNum", request.u16());
        dialect.readCustoms(request, IMPINJ_REQUESTED_DATA);
        request.requireEnd();
        // The settings are grouped as LLRP defines it. Each key is the number by which a request (in its field
        // RequestedData) asks for that group. The reply lists the groups in the order of this map.
        Map<Integer, Stream<LlrpFieldWriter>> groups = new LinkedHashMap<>();
        groups.put(
                1,
                Stream.of(LlrpFieldWriter.of(ParameterType.IDENTIFICATION)
                        .u8(0)
                        .u16(8)
                        .u64(0x0200_00FF_FE00_0001L)));
        groups.put(2, antennaIds.stream().map(this::encodeProperties));
        groups.put(3, antennaIds.stream().map(antenna -> antenna(antenna).encode()));
        groups.put(5, Stream.of(encodeSwitches()));
        groups.put(4, Stream.of(report.encode()));
        groups.put(
                6,
                Stream.of(LlrpFieldWriter.of(ParameterType.ACCESS_REPORT_SPEC).u8(accessReportsAtOnce ? 1 : 0)));
        groups.put(
                7,
                Stream.of(LlrpFieldWriter.of(ParameterType.CONFIGURATION_STAMP).u32(stamp)));
        groups.put(8, Stream.of(encodeKeepalive()));
        groups.put(9, inputIds.stream().map(this::encodeInput));
        groups.put(10, outputIds.stream().map(this::encodeOutput));
        groups.put(11, Stream.of(LlrpFieldWriter.of(ParameterType.HOLD).flag(hold)));
        groups.forEach((group, parameters) -> {
            if (what == 0 || what == group) {
                parameters.forEach(reply::add);
            }
        });
        if (model.isZebra()) {
            reply.add(LlrpFieldWriter.custom(SimulatedLlrpHardware.ZEBRA, ZEBRA_AUTONOMOUS_STATE)
                    .flag(false));
        }
    }

    private static List<Integer> ports(String field, int port) {
        return inRange(field, port, 0, PORTS) == 0
                ? IntStream.rangeClosed(1, PORTS).boxed().toList()
                : List.of(port);
    }

    private LlrpFieldWriter encodeProperties(int antenna) {
        return LlrpFieldWriter.of(ParameterType.ANTENNA_PROPERTIES)
                .flag(wiring.isAntennaConnected(antenna))
                .u16(antenna)
                .u16(gainsCentiDbi[antenna]);
    }

    private LlrpFieldWriter encodeSwitches() {
        LlrpFieldWriter switches = LlrpFieldWriter.of(ParameterType.EVENT_SWITCHES);
        Event[] kinds = Event.values();
        for (int number = 0; number < kinds.length; number++) {
            switches.add(
                    LlrpFieldWriter.of(ParameterType.EVENT_SWITCH).u16(number).flag(isOn(kinds[number])));
        }
        return switches;
    }

    private LlrpFieldWriter encodeKeepalive() {
        return LlrpFieldWriter.of(ParameterType.KEEPALIVE_SPEC)
                .u8(keepalivePeriod == 0 ? 0 : 1)
                .u32(keepalivePeriod / 1000);
    }

    /** A disabled input is reported as low, whatever its level is. */
    private LlrpFieldWriter encodeInput(int port) {
        return LlrpFieldWriter.of(ParameterType.GPI)
                .u16(port)
                .flag(isInputEnabled(port))
                .u8(isInputEnabled(port) && wiring.isInputHigh(port) ? 1 : 0);
    }

    private LlrpFieldWriter encodeOutput(int port) {
        return LlrpFieldWriter.of(ParameterType.GPO).u16(port).flag(isOutputOn(port));
    }

    AntennaSettings antenna(int antenna) {
        return antennas.get(antenna - 1);
    }

    boolean isOn(Event event) {
        return events.contains(event);
    }

    boolean isInputEnabled(int port) {
        return enabledInputs.get(port);
    }

    boolean isOutputOn(int port) {
        return outputs.get(port);
    }

    ReportSpec report() {
        return report;
    }

    boolean accessReportsAtOnce() {
        return accessReportsAtOnce;
    }

    /** Returns the keepalive period in microseconds, or 0 if keepalives are off. */
    long keepalivePeriod() {
        return keepalivePeriod;
    }

    /** Returns how many unacknowledged keepalives end the connection, or 0 for no limit. */
    int maxUnacknowledgedKeepalives() {
        return maxUnacknowledgedKeepalives;
    }

    boolean holds() {
        return hold;
    }
}

package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.SimulatedLlrpHardware.PORTS;

import io.github.camelrfid.simulator.internal.Bytes;
import java.util.List;
import java.util.stream.IntStream;

/** Encodes the reply to GET_READER_CAPABILITIES. */
final class CapabilitiesEncoder {
    private static final int R420 = 2_001_002;

    private CapabilitiesEncoder() {}

    /** Adds the requested group of capabilities to the reply. Group 0 stands for all four groups. */
    static void addTo(LlrpFieldWriter reply, int group, SimulatedLlrpHardware model) {
        List<LlrpFieldWriter> groups = List.of(general(model), limits(model), regulatory(model), gen2(model));
        (group == 0 ? groups : List.of(groups.get(group - 1))).forEach(reply::add);
    }

    private static LlrpFieldWriter general(SimulatedLlrpHardware model) {
        LlrpFieldWriter general = LlrpFieldWriter.of(ParameterType.GENERAL_CAPABILITIES)
                .u16(PORTS)
                .u16((model.canSetGain() ? 0x8000 : 0) | (model.has(LlrpVariant.UPTIME_CLOCK) ? 0 : 0x4000));
        if (model.isImpinj() || model.has(LlrpVariant.POSES_AS_IMPINJ)) {
            general.u32(SimulatedLlrpHardware.IMPINJ).u32(R420);
        } else if (model.isZebra()) {
            general.u32(SimulatedLlrpHardware.ZEBRA).u32(96_004);
        } else {
            general.u32(0).u32(1);
        }
        general.text("SIMULATOR 1.0");
        for (int index = 1; index <= SimulatedLlrpHardware.SENSITIVITIES_DB.size(); index++) {
            general.add(LlrpFieldWriter.of(ParameterType.SENSITIVITY_ENTRY)
                    .u16(index)
                    .u16(SimulatedLlrpHardware.SENSITIVITIES_DB.get(index - 1)));
        }
        general.add(
                LlrpFieldWriter.of(ParameterType.GPIO_CAPABILITIES).u16(PORTS).u16(PORTS));
        for (int antenna = 1; antenna <= PORTS; antenna++) {
            // Each antenna lists one air protocol: 1, which is Gen2.
            general.add(LlrpFieldWriter.of(ParameterType.ANTENNA_AIR_PROTOCOL)
                    .u16(antenna)
                    .u16(1)
                    .u8(1));
        }
        return general;
    }

    private static LlrpFieldWriter limits(SimulatedLlrpHardware model) {
        int bufferWarningAndHold = 0x48;
        return LlrpFieldWriter.of(ParameterType.LLRP_CAPABILITIES)
                .u8(bufferWarningAndHold)
                .u8(model.priorities())
                .u16(0)
                .u32(model.maxRoSpecs())
                .u32(SimulatedLlrpHardware.MAX_AISPECS)
                .u32(model.maxInventorySpecs())
                .u32(model.maxAccessSpecs())
                .u32(SimulatedLlrpHardware.MAX_OPERATIONS);
    }

    private static LlrpFieldWriter regulatory(SimulatedLlrpHardware model) {
        LlrpFieldWriter band = LlrpFieldWriter.of(ParameterType.UHF_BAND);
        SimulatedLlrpHardware.PowerTable power = model.powerTable();
        for (int index = power.firstIndex(); index <= power.lastIndex(); index++) {
            band.add(LlrpFieldWriter.of(ParameterType.POWER_ENTRY).u16(index).u16(power.centiDbm(index)));
        }
        LlrpFieldWriter channels = model.hops()
                ? LlrpFieldWriter.of(ParameterType.HOP_TABLE)
                        .u8(model.hopTableId())
                        .u8(0)
                : LlrpFieldWriter.of(ParameterType.FIXED_FREQUENCY_TABLE);
        channels.u16(model.channels());
        IntStream.rangeClosed(1, model.channels()).forEach(channel -> channels.u32(model.frequencyKhz(channel)));
        band.add(
                LlrpFieldWriter.of(ParameterType.FREQUENCIES).flag(model.hops()).add(channels));
        LlrpFieldWriter modes = LlrpFieldWriter.of(ParameterType.MODE_TABLE);
        model.modeIds().forEach(id -> modes.add(mode(id)));
        // The country and the standard are the United States and FCC, or Germany and ETSI 302 208.
        return LlrpFieldWriter.of(ParameterType.REGULATORY_CAPABILITIES)
                .u16(model.hops() ? 840 : 276)
                .u16(model.hops() ? 1 : 2)
                .add(band.add(modes));
    }

    /** Describes every mode as Miller 4 at 64 kbit/s, with a Tari of 20 microseconds. */
    private static LlrpFieldWriter mode(int id) {
        return LlrpFieldWriter.of(ParameterType.MODE_ENTRY)
                .u32(id)
                .bytes(Bytes.of(0x80, 2, 0, 3))
                .u32(64_000)
                .u32(2000)
                .u32(20_000)
                .u32(20_000)
                .u32(0);
    }

    private static LlrpFieldWriter gen2(SimulatedLlrpHardware model) {
        int blockWrite = 0x40;
        return LlrpFieldWriter.of(ParameterType.GEN2_CAPABILITIES)
                .u8(blockWrite)
                .u16(model.maxFilters());
    }
}

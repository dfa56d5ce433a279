package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.llrp.ReportSpec.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Encodes the tag reports of one connection. */
final class TagReportEncoder {
    private static final int EPC_96 = 13;
    private static final int IMPINJ_TID = 55;
    private static final int IMPINJ_PHASE = 56;
    private static final int IMPINJ_RSSI = 57;
    private static final int IMPINJ_DOPPLER = 68;
    private static final int ZEBRA_PHASE = 709;

    // The simulator reports the same phase (90 degrees) and Doppler shift (-2.5 Hz) for every read. These are the
    // values in the vendors' units.
    private static final int IMPINJ_QUARTER_TURN = 1024;
    private static final int ZEBRA_QUARTER_TURN = 16_384;
    private static final int DOPPLER_SIXTEENTHS_HZ = -40;

    private final SimulatedLlrpHardware model;
    private final ReaderClock clock;
    private final Map<Value, Long> lastSent = new HashMap<>();

    TagReportEncoder(SimulatedLlrpHardware model, ReaderClock clock) {
        this.model = model;
        this.clock = clock;
    }

    byte[] encode(List<TagReportEntry> entries, int messageId) {
        LlrpFieldWriter report = LlrpFieldWriter.of(MessageType.RO_ACCESS_REPORT);
        entries.forEach(entry -> report.add(encode(entry)));
        return report.toMessage(messageId);
    }

    private LlrpFieldWriter encode(TagReportEntry entry) {
        LlrpFieldWriter out = LlrpFieldWriter.of(ParameterType.TAG_REPORT);
        if (entry.epc.length == 12 && !model.has(LlrpVariant.POSES_AS_IMPINJ)) {
            out.u8(0x80 | EPC_96).bytes(entry.epc);
        } else {
            out.add(LlrpFieldWriter.of(ParameterType.EPC_DATA)
                    .u16(entry.epc.length * Byte.SIZE)
                    .bytes(entry.epc));
        }
        addValue(out, entry, Value.ROSPEC_ID, 9, 4, entry.origin.roSpecId());
        addValue(out, entry, Value.SPEC_INDEX, 14, 2, entry.origin.specIndex());
        addValue(out, entry, Value.INVENTORY_SPEC_ID, 10, 2, entry.origin.inventorySpecId());
        addValue(out, entry, Value.ANTENNA, 1, 2, entry.antenna);
        addValue(out, entry, Value.RSSI, 6, 1, entry.peakRssiDbm);
        addValue(out, entry, Value.CHANNEL, 7, 2, entry.origin.channel());
        addValue(out, entry, Value.FIRST_SEEN, clock.hasUtc() ? 2 : 3, 8, clock.timestamp(entry.firstSeen));
        addValue(out, entry, Value.LAST_SEEN, clock.hasUtc() ? 4 : 5, 8, clock.timestamp(entry.lastSeen));
        addValue(out, entry, Value.COUNT, 8, 2, entry.count);
        addValue(out, entry, Value.PC, 12, 2, entry.pc);
        addValue(out, entry, Value.CRC, 11, 2, entry.crc);
        addValue(out, entry, Value.ACCESSSPEC_ID, 16, 4, entry.accessSpecId);
        out.bytes(Bytes.of(entry.results));
        addExtensions(out, entry);
        return out;
    }

    /**
     * Adds one value of a read to the report, if the host asked for that value. It is encoded as an LLRP type-value
     * (TV) parameter: a type byte, followed by a value of fixed size.
     */
    private void addValue(LlrpFieldWriter out, TagReportEntry entry, Value value, int type, int bytes, long number) {
        if (!entry.report.has(value)
                || (model.has(LlrpVariant.OMITS_UNCHANGED_VALUES)
                        && Objects.equals(lastSent.put(value, number), number))) {
            return;
        }
        out.u8(0x80 | type);
        for (int shift = (bytes - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            out.u8((int) (number >> shift));
        }
    }

    private void addExtensions(LlrpFieldWriter out, TagReportEntry entry) {
        if (entry.tid.length > 0) {
            out.add(LlrpFieldWriter.custom(SimulatedLlrpHardware.IMPINJ, IMPINJ_TID)
                    .words(entry.tid));
        }
        if (entry.report.has(Value.PHASE)) {
            out.add(
                    model.isZebra()
                            ? LlrpFieldWriter.custom(SimulatedLlrpHardware.ZEBRA, ZEBRA_PHASE)
                                    .u16(ZEBRA_QUARTER_TURN)
                            : LlrpFieldWriter.custom(SimulatedLlrpHardware.IMPINJ, IMPINJ_PHASE)
                                    .u16(IMPINJ_QUARTER_TURN));
        }
        if (entry.report.has(Value.FINE_RSSI)) {
            out.add(LlrpFieldWriter.custom(SimulatedLlrpHardware.IMPINJ, IMPINJ_RSSI)
                    .u16(entry.peakRssiDbm * 100));
        }
        if (entry.report.has(Value.DOPPLER)) {
            out.add(LlrpFieldWriter.custom(SimulatedLlrpHardware.IMPINJ, IMPINJ_DOPPLER)
                    .u16(DOPPLER_SIXTEENTHS_HZ));
        }
        if (model.has(LlrpVariant.POSES_AS_IMPINJ)) {
            out.add(LlrpFieldWriter.custom(SimulatedLlrpHardware.BLUEBIRD, IMPINJ_RSSI)
                    .u16(entry.peakRssiDbm * 100));
        }
    }
}

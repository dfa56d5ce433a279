package io.github.camelrfid.simulator.internal.llrp;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An ROReportSpec parameter: when the reader reports its reads, and with which values.
 *
 * @param entries how many entries the reader collects before it sends a report, or 0 for no limit. Repeated reads of a
 *     tag are merged into one entry
 * @param optimizedReads the memory reads that an Impinj reader performs on every tag. They need no AccessSpec
 */
record ReportSpec(Trigger trigger, int entries, Set<Value> values, List<AccessOperation> optimizedReads) {
    /** The factory setting, which reports every read at once. */
    static final ReportSpec FACTORY =
            new ReportSpec(Trigger.ROSPEC_END, 1, Set.of(Value.ANTENNA, Value.RSSI, Value.FIRST_SEEN), List.of());

    private static final int IMPINJ_CONTENTS = 50;
    private static final int IMPINJ_GPS = 54;
    private static final int IMPINJ_OPTIMIZED_READ = 65;
    private static final int ZEBRA_CONTENTS = 708;
    private static final int ZEBRA_PHASE_SWITCH = 0x1000_0000;
    private static final Map<Integer, Value> IMPINJ_SWITCHES =
            Map.of(51, Value.TID, 52, Value.PHASE, 53, Value.FINE_RSSI, 67, Value.DOPPLER);

    /** When the reader sends a report, even if it has collected fewer than {@code entries} reads. */
    enum Trigger {
        REQUEST_ONLY,
        AISPEC_END,
        ROSPEC_END
    }

    /** A value that the reader can include in each reported read. */
    enum Value {
        ROSPEC_ID(0x8000, 0),
        SPEC_INDEX(0x4000, 0),
        INVENTORY_SPEC_ID(0x2000, 0),
        ANTENNA(0x1000, 0),
        CHANNEL(0x0800, 0),
        RSSI(0x0400, 0),
        FIRST_SEEN(0x0200, 0),
        LAST_SEEN(0x0100, 0),
        COUNT(0x0080, 0),
        ACCESSSPEC_ID(0x0040, 0),
        CRC(0, 0x80),
        PC(0, 0x40),
        TID(0, 0),
        PHASE(0, 0),
        FINE_RSSI(0, 0),
        DOPPLER(0, 0);

        private final int contentsBit;
        private final int gen2Bit;

        Value(int contentsBit, int gen2Bit) {
            this.contentsBit = contentsBit;
            this.gen2Bit = gen2Bit;
        }
    }

    static ReportSpec parse(LlrpFieldParser in, VendorDialect dialect) {
        Trigger trigger = Trigger.values()[RefusalException.inRange("ROReportTrigger", in.u8(), 0, 2)];
        int entries = in.u16();
        Set<Value> values = in.one(ParameterType.REPORT_CONTENTS, ReportSpec::parseContents);
        Map<Integer, LlrpFieldParser> customs = dialect.readCustoms(in, IMPINJ_CONTENTS);
        LlrpFieldParser impinj = dialect.impinjEnabled() ? customs.get(IMPINJ_CONTENTS) : null;
        LlrpFieldParser zebra = customs.get(ZEBRA_CONTENTS);
        if (zebra != null && (zebra.u32() & ZEBRA_PHASE_SWITCH) != 0) {
            values.add(Value.PHASE);
        }
        return new ReportSpec(
                trigger, entries, values, impinj == null ? List.of() : parseImpinjSwitches(impinj, dialect, values));
    }

    private static Set<Value> parseContents(LlrpFieldParser in) {
        int contents = in.u16();
        int gen2 = in.optional(ParameterType.GEN2_CONTENTS, LlrpFieldParser::u8).orElse(0);
        Set<Value> values = EnumSet.allOf(Value.class);
        values.removeIf(value -> (value.contentsBit & contents) == 0 && (value.gen2Bit & gen2) == 0);
        return values;
    }

    /**
     * Parses Impinj's report settings. Adds the extra values that they enable, such as the phase, to {@code values}.
     * Returns the memory reads that the reader is to perform on every tag.
     */
    private static List<AccessOperation> parseImpinjSwitches(
            LlrpFieldParser in, VendorDialect dialect, Set<Value> values) {
        Map<Integer, LlrpFieldParser> switches =
                dialect.readCustoms(in, 51, 52, 53, IMPINJ_GPS, IMPINJ_OPTIMIZED_READ, 67);
        in.requireEnd();
        IMPINJ_SWITCHES.forEach((subtype, value) -> {
            LlrpFieldParser setting = switches.get(subtype);
            if (setting != null && setting.u16() == 1) {
                values.add(value);
            }
        });
        LlrpFieldParser optimized = switches.get(IMPINJ_OPTIMIZED_READ);
        if (optimized == null || optimized.u16() != 1) {
            return List.of();
        }
        List<AccessOperation> reads =
                optimized.all(ParameterType.READ, read -> AccessOperation.parse(read, dialect.model()));
        RefusalException.inRange("The number of optimized reads", reads.size(), 0, 2);
        return reads;
    }

    boolean has(Value value) {
        return values.contains(value);
    }

    /** Encodes this ROReportSpec without its vendor extensions. */
    LlrpFieldWriter encode() {
        return LlrpFieldWriter.of(ParameterType.REPORT_SPEC)
                .u8(List.of(Trigger.values()).indexOf(trigger))
                .u16(entries)
                .add(LlrpFieldWriter.of(ParameterType.REPORT_CONTENTS)
                        .u16(values.stream()
                                .mapToInt(value -> value.contentsBit)
                                .sum())
                        .add(LlrpFieldWriter.of(ParameterType.GEN2_CONTENTS)
                                .u8(values.stream()
                                        .mapToInt(value -> value.gen2Bit)
                                        .sum())));
    }
}

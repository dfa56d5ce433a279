package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.llrp.ReportSpec.Value;
import java.util.List;

/** One TagReportData parameter: a read of a tag, or several merged reads. */
final class TagReportEntry {

    /** Where a read happened. The spec index and the channel count from 1. */
    record Origin(long roSpecId, int specIndex, int inventorySpecId, int channel) {}

    /**
     * Decides which reads are merged into one report entry: those with equal keys.
     *
     * @param ids the numbers that say where the read was made, such as the ROSpec id and the antenna. The ROSpec id is
     *     always set. Each other number is set only if the host wants it in the report. Otherwise it is 0, so that it
     *     does not prevent merging
     */
    record MergeKey(String epc, String results, List<Long> ids) {}

    final ReportSpec report;
    final Origin origin;
    final byte[] epc;
    final int pc;
    final int crc;
    final byte[] tid;
    final int antenna;
    final long firstSeen;
    int peakRssiDbm;
    long lastSeen;
    int count = 1;
    long accessSpecId;

    /** The result parameters of the access operations, in hex. */
    String results = "";

    TagReportEntry(Gen2Chip chip, Origin origin, ReportSpec report, long now) {
        this.report = report;
        this.origin = origin;
        this.epc = chip.id();
        this.pc = Bytes.u16(chip.pcAndEpc(), 0);
        this.crc = report.has(Value.CRC) ? Bytes.u16(chip.crc(), 0) : 0;
        // Impinj's FastID feature adds the first 96 bits (six words) of the TID to each read.
        int tidWords = report.has(Value.TID) ? Math.min(6, chip.wordCount(Gen2Chip.Bank.TID)) : 0;
        this.tid = chip.peek(Gen2Chip.Bank.TID, 0, tidWords);
        this.antenna = chip.antenna();
        this.peakRssiDbm = chip.rssiDbm();
        this.firstSeen = now;
        this.lastSeen = now;
    }

    MergeKey mergeKey() {
        return new MergeKey(
                Bytes.hex(epc),
                results + Bytes.hex(tid),
                List.of(
                        origin.roSpecId(),
                        ifReported(Value.SPEC_INDEX, origin.specIndex()),
                        ifReported(Value.INVENTORY_SPEC_ID, origin.inventorySpecId()),
                        ifReported(Value.ANTENNA, antenna),
                        ifReported(Value.ACCESSSPEC_ID, accessSpecId)));
    }

    private long ifReported(Value value, long number) {
        return report.has(value) ? number : 0;
    }

    void merge(TagReportEntry later) {
        peakRssiDbm = Math.max(peakRssiDbm, later.peakRssiDbm);
        lastSeen = later.lastSeen;
        count = Math.min(0xFFFF, count + 1);
    }
}

package io.github.camelrfid.simulator.internal.llrp;

import java.util.List;
import java.util.Set;

/**
 * Describes the hardware and the limits of a simulated LLRP reader. They depend on the variants that a test has
 * selected, such as an Impinj or a Zebra reader.
 */
record SimulatedLlrpHardware(Set<LlrpVariant> variants) {
    /** The number of antennas, of inputs and of outputs. */
    static final int PORTS = 4;

    static final int IMPINJ = 25882;
    static final int ZEBRA = 161;
    static final int BLUEBIRD = 24213;
    static final int MAX_AISPECS = 16;
    static final int MAX_OPERATIONS = 8;
    static final int FULL_POWER_CENTI_DBM = 3000;

    /**
     * The receive sensitivities that a host can select, as dB above the best sensitivity. LLRP refers to them by an
     * index that starts at 1.
     */
    static final List<Integer> SENSITIVITIES_DB = List.of(0, 10, 20, 30);

    /** A power table with evenly spaced entries. */
    record PowerTable(int firstIndex, int lastIndex, int firstCentiDbm, int stepCentiDbm) {
        int centiDbm(int index) {
            return firstCentiDbm + (index - firstIndex) * stepCentiDbm;
        }

        int fullPowerIndex() {
            return firstIndex + (FULL_POWER_CENTI_DBM - firstCentiDbm) / stepCentiDbm;
        }
    }

    boolean has(LlrpVariant variant) {
        return variants.contains(variant);
    }

    boolean isImpinj() {
        return has(LlrpVariant.IMPINJ);
    }

    boolean isZebra() {
        return has(LlrpVariant.ZEBRA);
    }

    boolean canSetGain() {
        return !isImpinj() && !isZebra();
    }

    int maxRoSpecs() {
        return isImpinj() ? 1 : 8;
    }

    int priorities() {
        return isImpinj() ? 1 : 8;
    }

    int maxInventorySpecs() {
        return isImpinj() ? 1 : 4;
    }

    int maxAccessSpecs() {
        return has(LlrpVariant.ONE_ACCESS_SPEC) ? 1 : 32;
    }

    int maxFilters() {
        return isImpinj() ? 2 : 4;
    }

    int maxRequestBytes() {
        return (isImpinj() ? 10 : 64) * 1024;
    }

    int hopTableId() {
        return has(LlrpVariant.HOP_TABLE_ZERO) ? 0 : 1;
    }

    boolean hops() {
        return !has(LlrpVariant.FIXED_FREQUENCIES);
    }

    int channels() {
        return hops() ? 50 : 4;
    }

    /** Returns the frequency of a channel, counted from 1. The hop table is shuffled, as in real readers. */
    int frequencyKhz(int channel) {
        return hops() ? 902_750 + 500 * ((17 * (channel - 1) + 13) % 50) : 865_100 + 600 * channel;
    }

    List<Integer> modeIds() {
        if (isImpinj()) {
            return List.of(0, 1, 2, 3, 4, 1000, 1002, 1003, 1004);
        }
        return isZebra() ? List.of(1, 2, 3, 21) : List.of(0, 1, 2);
    }

    PowerTable powerTable() {
        if (has(LlrpVariant.REFUSES_HIGHEST_POWER)) {
            return new PowerTable(1, 54, 500, 50);
        }
        if (isImpinj()) {
            return new PowerTable(1, 81, 1000, 25);
        }
        return isZebra() ? new PowerTable(0, 200, 1000, 10) : new PowerTable(0, 30, 0, 100);
    }
}

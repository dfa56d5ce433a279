package io.github.camelrfid.simulator.internal.llrp;

import java.util.BitSet;

/** The state of what is plugged into a reader. It survives a restart. */
final class AntennaAndInputState {
    private final BitSet highInputs = new BitSet();
    private final BitSet unpluggedAntennas = new BitSet();

    boolean isInputHigh(int port) {
        return highInputs.get(port);
    }

    void setInput(int port, boolean high) {
        highInputs.set(port, high);
    }

    boolean isAntennaConnected(int antenna) {
        return !unpluggedAntennas.get(antenna);
    }

    void setAntennaConnected(int antenna, boolean connected) {
        unpluggedAntennas.set(antenna, !connected);
    }
}

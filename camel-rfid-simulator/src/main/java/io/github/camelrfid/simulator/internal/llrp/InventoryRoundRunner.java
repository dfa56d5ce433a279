package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.llrp.ReaderSettings.Event;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Performs inventory rounds: finds the tags, runs AccessSpecs on them, and passes the reads to the buffer. */
final class InventoryRoundRunner {
    private static final long DWELL_TIME = TimeUnit.MILLISECONDS.toMicros(200);

    /** The tags in front of the antennas. */
    interface Field {
        List<Gen2Chip> tags();

        void remove(Gen2Chip chip);
    }

    private final LlrpReaderState state;
    private final Field field;
    private final RespondingTagSelector singulator = new RespondingTagSelector();
    private final BitSet knownAsUnplugged = new BitSet();
    private int channel = 1;

    InventoryRoundRunner(LlrpReaderState state, Field field) {
        this.state = state;
        this.field = field;
        for (int antenna = 1; antenna <= SimulatedLlrpHardware.PORTS; antenna++) {
            knownAsUnplugged.set(antenna, !state.wiring().isAntennaConnected(antenna));
        }
    }

    /** Performs one round on each antenna of an AISpec, and returns the tags that answered. */
    List<Gen2Chip> round(RoSpec roSpec, int aiSpecIndex) {
        RoSpec.AiSpec aiSpec = roSpec.aiSpecs().get(aiSpecIndex);
        List<Gen2Chip> answered = new ArrayList<>();
        for (RoSpec.InventorySpec inventory : aiSpec.inventories()) {
            for (int antenna : aiSpec.antennas()) {
                if (checkAntenna(antenna)) {
                    AntennaSettings settings = state.settings().antenna(antenna).with(inventory.settings());
                    TagReportEntry.Origin origin =
                            new TagReportEntry.Origin(roSpec.id(), aiSpecIndex + 1, inventory.id(), tune(settings));
                    List<Gen2Chip> chips = singulator.round(
                            field.tags(), settings, state.model(), state.clock().now());
                    chips.forEach(chip -> read(chip, origin, state.reportSpecOf(roSpec)));
                    answered.addAll(chips);
                }
            }
        }
        return answered;
    }

    /** Returns whether an antenna is connected, and sends an event if that has changed since the last check. */
    boolean checkAntenna(int antenna) {
        boolean connected = state.wiring().isAntennaConnected(antenna);
        if (knownAsUnplugged.get(antenna) == connected) {
            knownAsUnplugged.set(antenna, !connected);
            state.buffer()
                    .event(
                            Event.ANTENNA,
                            LlrpFieldWriter.of(ParameterType.ANTENNA_EVENT)
                                    .u8(connected ? 1 : 0)
                                    .u16(antenna));
        }
        return connected;
    }

    /**
     * Returns the channel for this inventory round, and sends an event if frequency hopping has changed the channel.
     */
    private int tune(AntennaSettings settings) {
        SimulatedLlrpHardware model = state.model();
        int previous = channel;
        channel = model.hops()
                ? (int) (state.clock().now() / DWELL_TIME % model.channels()) + 1
                : settings.transmitter().orElseThrow().channel();
        if (model.hops() && channel != previous) {
            state.buffer()
                    .event(
                            Event.HOP,
                            LlrpFieldWriter.of(ParameterType.HOP_EVENT)
                                    .u16(model.hopTableId())
                                    .u16(channel));
        }
        return channel;
    }

    int channel() {
        return channel;
    }

    private void read(Gen2Chip chip, TagReportEntry.Origin origin, ReportSpec report) {
        // Create the report entry before running any tag operation, so that it has the EPC from before a write.
        TagReportEntry entry =
                new TagReportEntry(chip, origin, report, state.clock().now());
        entry.results = state.accessSpecs().run(report.optimizedReads(), chip, new RequestContext(0, 0, 0, Bytes.of()));
        boolean atOnce = false;
        AccessSpecTable.Outcome outcome =
                state.accessSpecs().runOn(chip, origin.roSpecId()).orElse(null);
        if (outcome != null) {
            entry.accessSpecId = outcome.specId();
            entry.results += outcome.results();
            atOnce = outcome.reportsAtOnce().orElse(state.settings().accessReportsAtOnce());
            if (outcome.tagLeft()) {
                field.remove(chip);
            }
        }
        if (atOnce) {
            state.buffer().reportAtOnce(entry);
        } else {
            state.buffer().collect(entry);
        }
    }
}

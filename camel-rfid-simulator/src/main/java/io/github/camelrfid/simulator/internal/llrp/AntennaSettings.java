package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.inRange;
import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An AntennaConfiguration parameter. Each part that a ROSpec omits comes from the reader's own settings.
 *
 * @param antenna the antenna, or 0 for all antennas
 */
record AntennaSettings(int antenna, Optional<Integer> sensitivityIndex, Optional<Transmitter> transmitter, Gen2 gen2) {
    private static final int IMPINJ_SEARCH_MODE = 23;
    private static final int ZEBRA_ANTENNA_CONFIG = 703;
    private static final int ZEBRA_QUERY_CONFIG = 710;

    record Transmitter(int hopTable, int channel, int powerIndex) {}

    record Mode(int id, int tari) {}

    record Singulation(int session, int expectedTags) {}

    /**
     * Selects which tags answer an inventory, by the state (A or B) of their Gen2 inventoried flag. A tag flips this
     * flag when it is read, so the mode decides how often the same tag answers.
     */
    enum SearchMode {
        SINGLE_TARGET,
        DUAL_TARGET,
        TAG_FOCUS,
        B_TO_A
    }

    record Filter(Gen2Chip.Bank bank, int address, BitString bits, int action) {
        boolean matches(Gen2Chip chip) {
            return bits.isIn(chip, bank, address, BitString.ones(bits.length()));
        }
    }

    record Gen2(
            Optional<List<Filter>> filters,
            Optional<Mode> mode,
            Optional<Singulation> singulation,
            Optional<SearchMode> searchMode) {
        static final Gen2 UNSET = new Gen2(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    static AntennaSettings factory(int antenna, SimulatedLlrpHardware model) {
        return new AntennaSettings(
                antenna,
                Optional.of(1),
                Optional.of(new Transmitter(
                        model.hopTableId(), 1, model.powerTable().fullPowerIndex())),
                new Gen2(
                        Optional.of(List.of()),
                        Optional.of(new Mode(
                                model.isImpinj() ? 1000 : model.modeIds().get(0), 0)),
                        Optional.of(new Singulation(model.isImpinj() ? 1 : 0, 32)),
                        Optional.of(model.isImpinj() ? SearchMode.DUAL_TARGET : SearchMode.SINGLE_TARGET)));
    }

    static AntennaSettings parse(LlrpFieldParser in, VendorDialect dialect) {
        return new AntennaSettings(
                inRange("AntennaID", in.u16(), 0, SimulatedLlrpHardware.PORTS),
                in.optional(
                        ParameterType.RECEIVER,
                        receiver -> inRange(
                                "ReceiverSensitivity",
                                receiver.u16(),
                                1,
                                SimulatedLlrpHardware.SENSITIVITIES_DB.size())),
                in.optional(ParameterType.TRANSMITTER, transmitter -> parseTransmitter(transmitter, dialect.model())),
                in.optional(ParameterType.GEN2_COMMAND, command -> parseGen2(command, dialect))
                        .orElse(Gen2.UNSET));
    }

    private static Transmitter parseTransmitter(LlrpFieldParser in, SimulatedLlrpHardware model) {
        Transmitter transmitter = new Transmitter(in.u16(), in.u16(), in.u16());
        if (model.hops()) {
            require(transmitter.hopTable() == model.hopTableId(), "There is no hop table " + transmitter.hopTable());
        } else {
            inRange("ChannelIndex", transmitter.channel(), 1, model.channels());
        }
        SimulatedLlrpHardware.PowerTable table = model.powerTable();
        inRange("TransmitPower", transmitter.powerIndex(), table.firstIndex(), table.fullPowerIndex());
        return transmitter;
    }

    private static Gen2 parseGen2(LlrpFieldParser in, VendorDialect dialect) {
        require(!in.flag(), "State-aware inventories are not supported");
        List<Filter> filters = in.all(ParameterType.FILTER, AntennaSettings::parseFilter);
        inRange("The number of filters", filters.size(), 0, dialect.model().maxFilters());
        Optional<Mode> mode = in.optional(ParameterType.RF_CONTROL, control -> new Mode(control.u16(), control.u16()));
        mode.ifPresent(chosen ->
                require(dialect.model().modeIds().contains(chosen.id()), "There is no RF mode " + chosen.id()));
        Optional<Singulation> singulation = in.optional(ParameterType.SINGULATION, control -> {
            Singulation parsed = new Singulation(control.u8() >> 6, control.u16());
            control.u32(); // The transit time has no effect.
            return parsed;
        });
        return new Gen2(Optional.of(filters), mode, singulation, parseSearchMode(in, dialect));
    }

    private static Filter parseFilter(LlrpFieldParser in) {
        require(in.u8() >> 6 < 2, "Truncated replies are not supported");
        Filter mask = in.one(
                ParameterType.FILTER_MASK,
                fields -> new Filter(Gen2Chip.bank(fields.u8() >> 6), fields.u16(), fields.bits(), 0));
        require(mask.bank() != Gen2Chip.Bank.RESERVED, "A filter cannot use the reserved bank");
        // The Select command of Gen2 has one byte for the length of its mask.
        inRange("The number of bits in a filter", mask.bits().length(), 0, 255);
        int action = in.optional(ParameterType.FILTER_ACTION, fields -> inRange("Action", fields.u8(), 0, 5))
                .orElse(0);
        return new Filter(mask.bank(), mask.address(), mask.bits(), action);
    }

    private static Optional<SearchMode> parseSearchMode(LlrpFieldParser in, VendorDialect dialect) {
        // Impinj's Custom parameters with the subtypes 26 to 28 set channel lists and a low duty cycle. The simulator
        // accepts them, but they have no effect.
        Map<Integer, LlrpFieldParser> customs = dialect.readCustoms(in, IMPINJ_SEARCH_MODE, 26, 27, 28);
        if (dialect.model().isZebra()) {
            return Optional.ofNullable(customs.get(ZEBRA_ANTENNA_CONFIG))
                    .map(config -> dialect.readCustoms(config).get(ZEBRA_QUERY_CONFIG))
                    .map(query -> (query.u16() & 0x4000) == 0 ? SearchMode.SINGLE_TARGET : SearchMode.DUAL_TARGET);
        }
        return Optional.ofNullable(customs.get(IMPINJ_SEARCH_MODE)).map(mode -> switch (mode.u16()) {
            case 0, 2, 6 -> SearchMode.DUAL_TARGET;
            case 1 -> SearchMode.SINGLE_TARGET;
            case 3 -> SearchMode.TAG_FOCUS;
            case 5 -> SearchMode.B_TO_A;
            default -> throw RefusalException.of(RefusalException.BAD_FIELD, "The search mode is unknown");
        });
    }

    /** Returns a copy of these settings with the given changes applied. Changes for other antennas are ignored. */
    AntennaSettings with(List<AntennaSettings> changes) {
        AntennaSettings result = this;
        for (AntennaSettings change : changes) {
            if (change.antenna == 0 || change.antenna == antenna) {
                result = result.with(change);
            }
        }
        return result;
    }

    private AntennaSettings with(AntennaSettings change) {
        return new AntennaSettings(
                antenna,
                change.sensitivityIndex.or(this::sensitivityIndex),
                change.transmitter.or(this::transmitter),
                new Gen2(
                        change.gen2.filters().or(gen2::filters),
                        change.gen2.mode().or(gen2::mode),
                        change.gen2.singulation().or(gen2::singulation),
                        change.gen2.searchMode().or(gen2::searchMode)));
    }

    int session() {
        return gen2.singulation().orElseThrow().session();
    }

    int powerCentiDbm(SimulatedLlrpHardware model) {
        return model.powerTable().centiDbm(transmitter.orElseThrow().powerIndex());
    }

    /**
     * Returns the settings that an Impinj reader requires to be equal on all antennas of one inventory step (AISpec).
     */
    List<Object> sharedSettings() {
        Transmitter radio = transmitter.orElseThrow();
        return List.of(radio.hopTable(), radio.channel(), gen2.mode(), gen2.filters());
    }

    LlrpFieldWriter encode() {
        Transmitter radio = transmitter.orElseThrow();
        LlrpFieldWriter command = LlrpFieldWriter.of(ParameterType.GEN2_COMMAND).flag(false);
        for (Filter filter : gen2.filters().orElseThrow()) {
            command.add(LlrpFieldWriter.of(ParameterType.FILTER)
                    .u8(0)
                    .add(LlrpFieldWriter.of(ParameterType.FILTER_MASK)
                            .u8(List.of(Gen2Chip.Bank.values()).indexOf(filter.bank()) << 6)
                            .u16(filter.address())
                            .u16(filter.bits().length())
                            .bytes(filter.bits().bytes()))
                    .add(LlrpFieldWriter.of(ParameterType.FILTER_ACTION).u8(filter.action())));
        }
        Mode mode = gen2.mode().orElseThrow();
        command.add(LlrpFieldWriter.of(ParameterType.RF_CONTROL).u16(mode.id()).u16(mode.tari()))
                .add(LlrpFieldWriter.of(ParameterType.SINGULATION)
                        .u8(session() << 6)
                        .u16(gen2.singulation().orElseThrow().expectedTags())
                        .u32(0));
        return LlrpFieldWriter.of(ParameterType.ANTENNA_CONFIGURATION)
                .u16(antenna)
                .add(LlrpFieldWriter.of(ParameterType.RECEIVER).u16(sensitivityIndex.orElseThrow()))
                .add(LlrpFieldWriter.of(ParameterType.TRANSMITTER)
                        .u16(radio.hopTable())
                        .u16(radio.channel())
                        .u16(radio.powerIndex()))
                .add(command);
    }
}

package io.github.camelrfid.internal.protocol.llrp.inventory;

import static io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter.custom;
import static io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter.parameter;
import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.text.Hex;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Builds the ADD_ROSPEC message for an inventory on one reader. It sends a radio setting only if an option asks for that
 * setting, because no value is valid on all readers.
 */
public final class RoSpecBuilder {
    private static final int GEN2 = 1;

    /**
     * The flags that ask the reader to report each read's ROSpec id, antenna, channel, RSSI, first and last time, and
     * count.
     */
    private static final int REPORT_CONTENTS = 0x8000 | 0x1000 | 0x0800 | 0x0400 | 0x0200 | 0x0100 | 0x0080;

    private static final int REPORT_PC = 0x40;

    /** The byte that selects the EPC memory bank in a filter: the bank's number, 1, in the top two bits. */
    private static final int EPC_BANK = 0x40;

    private static final int FIRST_EPC_BIT = 32;

    /**
     * The most hex digits of an EPC prefix that are put into the reader's filter. Every reader accepts this length (96
     * bits). If the prefix is longer, the consumer's own filter checks the remaining digits.
     */
    private static final int MAX_MASK_DIGITS = 24;

    private final InventoryPlan plan;
    private final LlrpOptions options;
    private final LlrpReaderCapabilities reader;
    private final ReaderRadioSettings current;
    private final LlrpVendorExtensions extensions;

    private RoSpecBuilder(
            InventoryPlan plan,
            LlrpReaderCapabilities reader,
            ReaderRadioSettings current,
            LlrpVendorExtensions extensions) {
        this.plan = plan;
        this.options = plan.options();
        this.reader = reader;
        this.current = current;
        this.extensions = extensions;
    }

    /**
     * Returns the ADD_ROSPEC request for an inventory.
     *
     * @throws IllegalArgumentException if an option asks for something that the reader does not have
     */
    public static Request build(
            InventoryPlan plan,
            LlrpReaderCapabilities reader,
            ReaderRadioSettings current,
            LlrpVendorExtensions extensions) {
        RoSpecBuilder builder = new RoSpecBuilder(plan, reader, current, extensions);
        return LlrpWriter.message(MessageType.ADD_ROSPEC)
                .add(parameter(ParameterType.ROSPEC)
                        .u32(plan.purpose().roSpecId)
                        .u8(0)
                        .u8(0)
                        .add(builder.boundary())
                        .add(builder.antennaInventory())
                        .add(builder.reporting()))
                .toRequest();
    }

    private LlrpWriter boundary() {
        LlrpWriter start = parameter(ParameterType.ROSPEC_START_TRIGGER);
        LlrpWriter stop = parameter(ParameterType.ROSPEC_STOP_TRIGGER);
        InputTrigger trigger = options.trigger();
        if (plan.purpose() != Purpose.CONTINUOUS) {
            // The inventory starts on the request START_ROSPEC, and stops after its duration.
            start.u8(0);
            stop.u8(1).u32(plan.duration().toMillis());
        } else if (trigger == null) {
            // The inventory starts as soon as it is enabled, and never stops.
            start.u8(1);
            stop.u8(0).u32(0);
        } else {
            start.u8(3).add(inputLevel(trigger.start()));
            stop.u8(2).u32(0).add(inputLevel(trigger.stop()));
        }
        return parameter(ParameterType.RO_BOUNDARY_SPEC).add(start).add(stop);
    }

    private LlrpWriter inputLevel(InputLevel level) {
        if (level.pin() > reader.inputs()) {
            throw new IllegalArgumentException(
                    "it has " + reader.inputs() + " inputs, but startInput or stopInput names input " + level.pin());
        }
        return parameter(ParameterType.GPI_TRIGGER_VALUE)
                .u16(level.pin())
                .flag(level.high())
                .u32(0);
    }

    private LlrpWriter antennaInventory() {
        List<Integer> antennas = chooseAntennas();
        LlrpWriter spec = parameter(ParameterType.AISPEC).u16(antennas.size());
        antennas.forEach(spec::u16);
        LlrpWriter inventory =
                parameter(ParameterType.INVENTORY_PARAMETER_SPEC).u16(1).u8(GEN2);
        for (int antenna : antennasToConfigure(antennas)) {
            LlrpWriter settings = antennaSettings(antenna);
            if (!settings.isEmpty()) {
                inventory.add(parameter(ParameterType.ANTENNA_CONFIGURATION)
                        .u16(antenna)
                        .add(settings));
            }
        }
        // The AISpec (the part of a ROSpec that runs the antennas) gets no stop trigger, so it ends with the ROSpec.
        // LLRP also offers a stop trigger based on the tags seen, but ThingMagic readers refuse that trigger, and Zebra
        // readers restart their radio because of it.
        return spec.add(parameter(ParameterType.AISPEC_STOP_TRIGGER).u8(0).u32(0))
                .add(inventory);
    }

    /** Returns the antennas to read on. The single number 0 stands for all of them. */
    private List<Integer> chooseAntennas() {
        Set<Integer> wanted = plan.scope().antennas();
        if (wanted.isEmpty() || reader.antennas() == 0) {
            return List.of(0);
        }
        List<Integer> existing = wanted.stream()
                .filter(antenna -> antenna >= 1 && antenna <= reader.antennas())
                .sorted()
                .toList();
        if (existing.isEmpty()) {
            throw noSuchAntenna("the option antennas names none of them");
        }
        return existing;
    }

    /**
     * Returns the numbers of the antennas for which the ROSpec needs a configuration. If all antennas have the same
     * power, the list holds only 0, which means "all antennas" in LLRP. Otherwise it holds every antenna in use. That
     * includes antennas without a power setting, because Impinj readers need the same Gen2 settings on all antennas.
     */
    private List<Integer> antennasToConfigure(List<Integer> antennas) {
        AntennaPower power = options.power();
        if (power == null || power.isSameForAll()) {
            return List.of(0);
        }
        int highest = Collections.max(power.byAntenna().keySet());
        if (highest > reader.antennas()) {
            throw noSuchAntenna("powerDbm names antenna " + highest);
        }
        return antennas.contains(0)
                ? IntStream.rangeClosed(1, reader.antennas()).boxed().toList()
                : antennas;
    }

    private IllegalArgumentException noSuchAntenna(String problem) {
        return new IllegalArgumentException("its antennas are 1 to " + reader.antennas() + ", but " + problem);
    }

    private LlrpWriter antennaSettings(int antenna) {
        LlrpWriter settings = LlrpWriter.fields();
        Optional.ofNullable(options.power())
                .flatMap(power -> power.of(antenna))
                .ifPresent(centiDbm -> settings.add(transmitter(centiDbm)));
        LlrpWriter gen2 = gen2Settings();
        return gen2.isEmpty()
                ? settings
                : settings.add(parameter(ParameterType.C1G2_INVENTORY_COMMAND)
                        .flag(false)
                        .add(gen2));
    }

    private LlrpWriter transmitter(int centiDbm) {
        LlrpReaderCapabilities.PowerLevel level = reader.powerLevelFor(centiDbm)
                .orElseThrow(() -> new IllegalArgumentException(
                        describePowerRange() + ", but powerDbm is " + AntennaPower.format(centiDbm)));
        return parameter(ParameterType.RF_TRANSMITTER)
                .u16(reader.hopTables().keySet().stream().findFirst().orElse(0))
                .u16(current.channel())
                .u16(level.index());
    }

    private String describePowerRange() {
        List<Integer> powers = reader.powerLevels().stream()
                .map(LlrpReaderCapabilities.PowerLevel::centiDbm)
                .toList();
        return powers.isEmpty()
                ? "it has no table of power levels"
                : "its power ranges from " + AntennaPower.format(Collections.min(powers)) + " to "
                        + AntennaPower.format(Collections.max(powers)) + " dBm";
    }

    private LlrpWriter gen2Settings() {
        LlrpWriter settings = filters();
        Integer rfMode = options.rfMode();
        if (rfMode != null) {
            if (!reader.rfModes().contains((long) rfMode)) {
                throw new IllegalArgumentException(
                        "its RF modes are " + reader.rfModes() + ", but rfMode is " + rfMode);
            }
            settings.add(parameter(ParameterType.C1G2_RF_CONTROL).u16(rfMode).u16(0));
        }
        if (options.session() != null || options.expectedTags() != null) {
            settings.add(parameter(ParameterType.C1G2_SINGULATION_CONTROL)
                    .u8(requireNonNullElse(options.session(), current.session()) << 6)
                    .u16(requireNonNullElse(options.expectedTags(), current.expectedTags()))
                    .u32(0));
        }
        SearchMode searchMode = options.searchMode();
        if (searchMode != null && extensions.isImpinj()) {
            settings.add(custom(Vendor.IMPINJ, 23).u16(searchMode.code));
        }
        return settings;
    }

    /**
     * Builds one Gen2 filter for each wanted EPC prefix. The first filter selects the matching tags and deselects all
     * others. Each further filter also selects the tags that match it.
     */
    private LlrpWriter filters() {
        List<String> masks = plan.scope().idPrefixes().stream()
                .map(prefix -> prefix.substring(0, Math.min(prefix.length(), MAX_MASK_DIGITS)))
                .distinct()
                .sorted()
                .toList();
        LlrpWriter filters = LlrpWriter.fields();
        if (masks.size() <= reader.maxFilters()) {
            for (String mask : masks) {
                filters.add(parameter(ParameterType.C1G2_FILTER)
                        .u8(0)
                        .add(parameter(ParameterType.C1G2_TAG_INVENTORY_MASK)
                                .u8(EPC_BANK)
                                .u16(FIRST_EPC_BIT)
                                .bits(4 * mask.length(), Hex.parse(mask + "0".repeat(mask.length() % 2))))
                        .add(parameter(ParameterType.C1G2_STATE_UNAWARE_FILTER_ACTION)
                                .u8(filters.isEmpty() ? 0 : 1)));
            }
        }
        return filters;
    }

    /**
     * Builds the parameter that says when and what the reader reports. LLRP has a number N for this: the reader sends a
     * report after every N reads, and when the inventory ends. The continuous inventory and tag access use N = 1, to
     * get each read at once. Other inventories use N = 0, which means one report at the end.
     */
    private LlrpWriter reporting() {
        boolean atOnce = plan.purpose() == Purpose.CONTINUOUS || plan.purpose() == Purpose.ACCESS;
        LlrpWriter spec = parameter(ParameterType.RO_REPORT_SPEC)
                .u8(2)
                .u16(atOnce ? 1 : 0)
                .add(parameter(ParameterType.TAG_REPORT_CONTENT_SELECTOR)
                        .u16(REPORT_CONTENTS)
                        .add(parameter(ParameterType.C1G2_EPC_MEMORY_SELECTOR).u8(REPORT_PC)));
        if (extensions == LlrpVendorExtensions.ZEBRA_PHASE) {
            spec.add(custom(Vendor.ZEBRA, 708).u32(0x1000_0000));
        } else if (extensions.isImpinj()) {
            LlrpWriter switches = impinjSwitches();
            if (!switches.isEmpty()) {
                spec.add(custom(Vendor.IMPINJ, 50).add(switches));
            }
        }
        return spec;
    }

    /**
     * Builds the Impinj parameters that make the reader report more with each read. Subtype 51 adds the TID (FastID),
     * 52 the phase, and 67 the Doppler shift. An inventory that searches for the tag of an operation always requests
     * the TID, even without {@code readTid}.
     */
    private LlrpWriter impinjSwitches() {
        LlrpWriter switches = LlrpWriter.fields();
        if (options.readTid() || plan.purpose() == Purpose.SEARCH) {
            switches.add(custom(Vendor.IMPINJ, 51).u16(1));
        }
        if (extensions == LlrpVendorExtensions.IMPINJ_WITH_SIGNAL) {
            switches.add(custom(Vendor.IMPINJ, 52).u16(1))
                    .add(custom(Vendor.IMPINJ, 67).u16(1));
        }
        return switches;
    }
}

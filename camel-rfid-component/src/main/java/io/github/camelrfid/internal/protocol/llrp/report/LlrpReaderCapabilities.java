package io.github.camelrfid.internal.protocol.llrp.report;

import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The capabilities that a reader reports. If the reader omits a group of them, those numbers are 0 and those tables are
 * empty.
 *
 * @param maxOperations the most operations in one AccessSpec, or 0 if the reader states no limit
 * @param maxFilters the most Gen2 filters in an inventory
 * @param country the ISO 3166 number of the country whose radio rules the reader follows
 * @param standard the radio rules: 1 is FCC, and 2 is ETSI 302 208
 * @param hopTables the channel frequencies in kHz, by the id of their hop table
 * @param rfModes the ids of the RF modes
 */
public record LlrpReaderCapabilities(
        int antennas,
        long vendor,
        long model,
        String firmware,
        int inputs,
        int outputs,
        boolean hasUtcClock,
        boolean canHoldReports,
        boolean warnsOfFullBuffer,
        long maxOperations,
        int maxFilters,
        boolean canBlockWrite,
        int country,
        int standard,
        List<PowerLevel> powerLevels,
        boolean hopping,
        Map<Integer, List<Integer>> hopTables,
        List<Integer> fixedChannelsKhz,
        List<Long> rfModes) {

    /** An entry of the reader's power table. Requests name a power by its index, which differs between models. */
    public record PowerLevel(int index, int centiDbm) {}

    /** The capabilities before a reader has answered. */
    public static final LlrpReaderCapabilities UNKNOWN = parse(new LlrpParameterList(List.of()));

    /**
     * The maximum number of Gen2 filters that the driver sends if the reader does not state a limit of its own.
     * Impinj's readers accept this many.
     */
    private static final int FILTERS_IF_UNLIMITED = 2;

    /** Parses the reply to GET_READER_CAPABILITIES. */
    public static LlrpReaderCapabilities parse(LlrpParameterList reply) {
        LlrpFieldDecoder general = fieldsOrZeros(reply, ParameterType.GENERAL_DEVICE_CAPABILITIES, 14);
        int antennas = general.u16();
        boolean hasUtcClock = (general.u16() & 0x4000) != 0;
        long vendor = general.u32();
        long model = general.u32();
        String firmware = general.text();
        LlrpFieldDecoder gpio = fieldsOrZeros(general.parameters(), ParameterType.GPIO_CAPABILITIES, 4);

        LlrpFieldDecoder llrp = fieldsOrZeros(reply, ParameterType.LLRP_CAPABILITIES, 24);
        int features = llrp.u8();
        LlrpFieldDecoder gen2 = fieldsOrZeros(reply, ParameterType.C1G2_LLRP_CAPABILITIES, 3);
        boolean canBlockWrite = (gen2.u8() & 0x40) != 0;
        int filters = gen2.u16();

        LlrpFieldDecoder regulatory = fieldsOrZeros(reply, ParameterType.REGULATORY_CAPABILITIES, 4);
        int country = regulatory.u16();
        int standard = regulatory.u16();
        LlrpParameterList band = regulatory.parameters().inside(ParameterType.UHF_BAND_CAPABILITIES, 0);
        LlrpFieldDecoder frequencies = fieldsOrZeros(band, ParameterType.FREQUENCY_INFORMATION, 1);
        boolean hopping = frequencies.flag();
        LlrpParameterList tables = frequencies.parameters();

        return new LlrpReaderCapabilities(
                antennas,
                vendor,
                model,
                firmware,
                gpio.u16(),
                gpio.u16(),
                hasUtcClock,
                (features & 0x08) != 0,
                (features & 0x40) != 0,
                llrp.skip(19).u32(),
                filters == 0 ? FILTERS_IF_UNLIMITED : filters,
                canBlockWrite,
                country,
                standard,
                parsePowerLevels(band),
                hopping,
                parseHopTables(tables),
                parseFrequencies(fieldsOrZeros(tables, ParameterType.FIXED_FREQUENCY_TABLE, 2)),
                parseRfModes(band));
    }

    private static LlrpFieldDecoder fieldsOrZeros(LlrpParameterList parameters, int type, int fieldBytes) {
        return parameters
                .first(type)
                .map(LlrpParameter::fields)
                .orElseGet(() -> new LlrpFieldDecoder(new byte[fieldBytes], 0, fieldBytes));
    }

    private static List<PowerLevel> parsePowerLevels(LlrpParameterList band) {
        return band.all(ParameterType.TRANSMIT_POWER_LEVEL_TABLE_ENTRY).stream()
                .map(LlrpParameter::fields)
                .map(entry -> new PowerLevel(entry.u16(), entry.s16()))
                .toList();
    }

    private static Map<Integer, List<Integer>> parseHopTables(LlrpParameterList tables) {
        Map<Integer, List<Integer>> byId = new LinkedHashMap<>();
        for (LlrpParameter table : tables.all(ParameterType.FREQUENCY_HOP_TABLE)) {
            LlrpFieldDecoder fields = table.fields();
            byId.put(fields.u8(), parseFrequencies(fields.skip(1)));
        }
        return Collections.unmodifiableMap(byId);
    }

    private static List<Integer> parseFrequencies(LlrpFieldDecoder fields) {
        return Stream.generate(() -> (int) fields.u32()).limit(fields.u16()).toList();
    }

    private static List<Long> parseRfModes(LlrpParameterList band) {
        return band.all(ParameterType.C1G2_UHF_RF_MODE_TABLE).stream()
                .flatMap(table -> table.fields().parameters().all(ParameterType.C1G2_UHF_RF_MODE_TABLE_ENTRY).stream())
                .map(entry -> entry.fields().u32())
                .toList();
    }

    /**
     * Returns the highest level that does not exceed the given power in hundredths of a dBm. The result is empty if the power
     * is outside the table's range.
     */
    public Optional<PowerLevel> powerLevelFor(int centiDbm) {
        return powerLevels.stream().noneMatch(level -> level.centiDbm() >= centiDbm)
                ? Optional.empty()
                : powerLevels.stream()
                        .filter(level -> level.centiDbm() <= centiDbm)
                        .max(Comparator.comparingInt(PowerLevel::centiDbm));
    }

    /**
     * Returns the reader's channel frequencies in kHz. A read names its channel by a position in this list. The list is
     * empty if the reader has several frequency hopping tables, because a read does not say which table was in use.
     */
    public List<Integer> channelsKhz() {
        if (!hopping) {
            return fixedChannelsKhz;
        }
        return hopTables.size() == 1 ? hopTables.values().iterator().next() : List.of();
    }
}

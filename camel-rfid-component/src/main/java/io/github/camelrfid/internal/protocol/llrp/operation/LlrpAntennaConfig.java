package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests.Part;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.JsonObjectFieldType;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The radio settings that an LLRP reader keeps for each antenna. The reader uses them wherever an endpoint's options
 * give no value.
 *
 * <p>A {@link ConfigSection} holds its settings as bytes. Here, those bytes are a table with one row for each antenna
 * and one {@code int} for each {@link Column}.
 */
final class LlrpAntennaConfig {
    private enum Column {
        ANTENNA,
        CENTI_DBM,
        CHANNEL,
        RF_MODE,
        SESSION,
        EXPECTED_TAGS
    }

    private static final int MAX_ANTENNAS = 256;
    private static final int SESSION_SHIFT = 6;
    private static final int TARI_CHOSEN_BY_READER = 0;
    private static final int ABSENT = Integer.MIN_VALUE;
    private static final List<Column> COLUMNS = List.of(Column.values());
    private static final NumberType DBM = NumberType.of(2, 0, 40).step("0.01");
    private static final NumberType FROM_ONE = NumberType.of(2, 1, 0xFFFF);
    private static final NumberType FROM_ZERO = NumberType.of(2, 0, 0xFFFF);
    private static final FieldSpec<Number> ANTENNA = FieldSpec.of("antenna", FROM_ONE, "The number of the antenna.");
    private static final FieldSpec<Number> POWER = FieldSpec.of("powerDbm", DBM, "The transmit power.");

    private LlrpAntennaConfig() {}

    static ConfigSection<LlrpDriver> section() {
        return new ConfigSection<>(
                LlrpAntennaConfig::read,
                LlrpAntennaConfig::write,
                forAllAntennas(
                        Column.CENTI_DBM,
                        "powerDbm",
                        DBM,
                        "The transmit power of all antennas. It must be in the reader's power table."),
                ConfigSetting.of(
                        FieldSpec.of(
                                "antennas",
                                ListType.of(JsonObjectFieldType.of(ANTENNA, POWER), 1, MAX_ANTENNAS),
                                "The power of single antennas, which overrides powerDbm. getConfig returns this list"
                                        + " in place of powerDbm if the antennas differ."),
                        LlrpAntennaConfig::differingPowers,
                        LlrpAntennaConfig::withPowers),
                forAllAntennas(
                        Column.CHANNEL,
                        "channel",
                        FROM_ONE,
                        "The position in the reader's list of fixed frequencies, from 1. A reader that hops has no channel."),
                forAllAntennas(
                        Column.RF_MODE,
                        "rfMode",
                        FROM_ZERO,
                        "The id of the RF mode. The operation info lists the ids."),
                forAllAntennas(Column.SESSION, "gen2Session", NumberType.of(0, 3), "The Gen2 session."),
                forAllAntennas(
                        Column.EXPECTED_TAGS,
                        "expectedTags",
                        FROM_ZERO,
                        "The number of tags that the reader expects in its field."));
    }

    /** Returns the reader's power levels in ascending order. */
    static List<Number> powersDbm(LlrpReaderCapabilities reader) {
        return reader.powerLevels().stream()
                .map(LlrpReaderCapabilities.PowerLevel::centiDbm)
                .sorted()
                .map(DBM::valueOf)
                .toList();
    }

    /**
     * Creates a setting that gives all antennas the same value. If the antennas currently have different values, the
     * result of {@code getConfig} omits the setting.
     */
    private static ConfigSetting<Number> forAllAntennas(
            Column column, String name, NumberType type, String description) {
        return ConfigSetting.of(
                FieldSpec.of(name, type, description),
                section -> commonValue(decode(section), column).map(type::valueOf),
                (section, value) -> {
                    List<Map<Column, Integer>> rows = decode(section);
                    rows.forEach(row -> replace(row, column, name, type.codeOf(value)));
                    return encode(rows);
                });
    }

    private static Optional<Integer> commonValue(List<Map<Column, Integer>> rows, Column column) {
        List<Integer> values = rows.stream()
                .map(row -> row.getOrDefault(column, ABSENT))
                .distinct()
                .toList();
        return values.size() == 1 && values.get(0) != ABSENT ? Optional.of(values.get(0)) : Optional.empty();
    }

    private static void replace(Map<Column, Integer> row, Column column, String name, long value) {
        if (row.replace(column, (int) value) == null) {
            throw new IllegalArgumentException(
                    "this reader has no '" + name + "' for its antenna " + row.get(Column.ANTENNA));
        }
    }

    private static Optional<List<FieldValues>> differingPowers(byte[] section) {
        List<Map<Column, Integer>> rows = decode(section);
        List<FieldValues> powers = rows.stream()
                .filter(row -> row.containsKey(Column.CENTI_DBM))
                .map(row -> FieldValues.of(ANTENNA, get(row, Column.ANTENNA))
                        .with(POWER, DBM.valueOf(get(row, Column.CENTI_DBM))))
                .toList();
        return powers.isEmpty() || commonValue(rows, Column.CENTI_DBM).isPresent()
                ? Optional.empty()
                : Optional.of(powers);
    }

    private static byte[] withPowers(byte[] section, List<FieldValues> powers) {
        List<Map<Column, Integer>> rows = decode(section);
        for (FieldValues power : powers) {
            int antenna = power.getInt(ANTENNA);
            Map<Column, Integer> row = rows.stream()
                    .filter(each -> get(each, Column.ANTENNA) == antenna)
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("this reader has no antenna " + antenna));
            replace(row, Column.CENTI_DBM, POWER.name(), DBM.codeOf(power.get(POWER)));
        }
        return encode(rows);
    }

    private static Optional<byte[]> read(LlrpDriver driver, CommandChannel channel) {
        List<Map<Column, Integer>> rows = LlrpCommands.query(
                channel,
                ConfigRequests.get(Part.ANTENNA_CONFIGURATION),
                reply -> reply.all(ParameterType.ANTENNA_CONFIGURATION).stream()
                        .map(antenna -> parse(antenna, driver.capabilities()))
                        .toList());
        return rows.isEmpty() ? Optional.empty() : Optional.of(encode(rows));
    }

    private static Map<Column, Integer> parse(LlrpParameter antenna, LlrpReaderCapabilities reader) {
        Map<Column, Integer> row = new EnumMap<>(Column.class);
        LlrpFieldDecoder fields = antenna.fields();
        row.put(Column.ANTENNA, fields.u16());
        LlrpParameterList parts = fields.parameters();
        parts.first(ParameterType.RF_TRANSMITTER).map(LlrpParameter::fields).ifPresent(transmitter -> {
            int channel = transmitter.skip(2).u16();
            int powerIndex = transmitter.u16();
            if (!reader.hopping()) {
                row.put(Column.CHANNEL, channel);
            }
            reader.powerLevels().stream()
                    .filter(level -> level.index() == powerIndex)
                    .forEach(level -> row.put(Column.CENTI_DBM, level.centiDbm()));
        });
        LlrpParameterList gen2 = parts.inside(ParameterType.C1G2_INVENTORY_COMMAND, 1);
        gen2.first(ParameterType.C1G2_RF_CONTROL)
                .ifPresent(control -> row.put(Column.RF_MODE, control.fields().u16()));
        gen2.first(ParameterType.C1G2_SINGULATION_CONTROL)
                .map(LlrpParameter::fields)
                .ifPresent(singulation -> {
                    row.put(Column.SESSION, singulation.u8() >> SESSION_SHIFT);
                    row.put(Column.EXPECTED_TAGS, singulation.u16());
                });
        return row;
    }

    /**
     * Reads the reader's antenna configuration, replaces the changed fields, and sends it back. All other fields keep
     * their values.
     */
    private static void write(LlrpDriver driver, CommandChannel channel, byte[] before, byte[] after) {
        List<Map<Column, Integer>> oldRows = decode(before);
        List<Map<Column, Integer>> newRows = decode(after);
        Map<Integer, Map<Column, Integer>> changesByAntenna = new HashMap<>();
        for (int i = 0; i < newRows.size(); i++) {
            Map<Column, Integer> changes = new EnumMap<>(newRows.get(i));
            changes.entrySet().removeAll(oldRows.get(i).entrySet());
            requireSupported(changes, driver.capabilities());
            changesByAntenna.put(get(newRows.get(i), Column.ANTENNA), changes);
        }
        List<LlrpWriter> antennas = LlrpCommands.query(
                channel,
                ConfigRequests.get(Part.ANTENNA_CONFIGURATION),
                reply -> reply.all(ParameterType.ANTENNA_CONFIGURATION).stream()
                        .map(antenna -> rewrite(
                                antenna,
                                changesByAntenna.getOrDefault(antenna.fields().u16(), Map.of()),
                                driver.capabilities()))
                        .toList());
        // An inventory that is already running keeps its old antenna settings. Tell the driver to restart the inventory
        // after this change.
        driver.onReaderStateChanged();
        LlrpCommands.call(channel, ConfigRequests.set(antennas).changing());
    }

    private static void requireSupported(Map<Column, Integer> changes, LlrpReaderCapabilities reader) {
        Integer power = changes.get(Column.CENTI_DBM);
        if (power != null && powerIndex(power, reader).isEmpty()) {
            List<Number> powers = powersDbm(reader);
            String lower = reader.powerLevelFor(power)
                    .map(level -> ". The next lower step is " + DBM.valueOf(level.centiDbm()))
                    .orElse("");
            throw invalid("'powerDbm' must be a step of this reader's power table, from " + powers.get(0) + " to "
                    + powers.get(powers.size() - 1) + lower);
        }
        Integer mode = changes.get(Column.RF_MODE);
        if (mode != null && !reader.rfModes().contains(mode.longValue())) {
            throw invalid("'rfMode' must be one of this reader's modes " + reader.rfModes());
        }
        if (changes.getOrDefault(Column.CHANNEL, 0) > reader.fixedChannelsKhz().size()) {
            throw invalid("'channel' must be a position in this reader's frequencies " + reader.fixedChannelsKhz());
        }
    }

    private static InvalidRequestException invalid(String problem) {
        return new InvalidRequestException("Invalid request for setConfig: " + problem);
    }

    private static Optional<Integer> powerIndex(int centiDbm, LlrpReaderCapabilities reader) {
        return reader.powerLevelFor(centiDbm)
                .filter(level -> level.centiDbm() == centiDbm)
                .map(LlrpReaderCapabilities.PowerLevel::index);
    }

    private static LlrpWriter rewrite(
            LlrpParameter antenna, Map<Column, Integer> changes, LlrpReaderCapabilities reader) {
        LlrpFieldDecoder fields = antenna.fields();
        LlrpWriter copy = LlrpWriter.parameter(antenna.type()).u16(fields.u16());
        for (LlrpParameter part : fields.parameters().all()) {
            if (part.type() == ParameterType.C1G2_INVENTORY_COMMAND) {
                LlrpFieldDecoder command = part.fields();
                LlrpWriter gen2 = LlrpWriter.parameter(part.type()).u8(command.u8());
                command.parameters().all().forEach(child -> gen2.add(rewriteFields(child, changes, reader)));
                copy.add(gen2);
            } else {
                copy.add(rewriteFields(part, changes, reader));
            }
        }
        return copy;
    }

    private static LlrpWriter rewriteFields(
            LlrpParameter parameter, Map<Column, Integer> changes, LlrpReaderCapabilities reader) {
        LlrpFieldDecoder fields = parameter.fields();
        LlrpWriter copy = LlrpWriter.parameter(parameter.type());
        switch (parameter.type()) {
            case ParameterType.RF_TRANSMITTER ->
                copy.u16(fields.u16())
                        .u16(changes.getOrDefault(Column.CHANNEL, fields.u16()))
                        .u16(Optional.ofNullable(changes.get(Column.CENTI_DBM))
                                .flatMap(power -> powerIndex(power, reader))
                                .orElse(fields.u16()));
            case ParameterType.C1G2_RF_CONTROL -> {
                copy.u16(changes.getOrDefault(Column.RF_MODE, fields.u16()));
                int tari = fields.u16();
                copy.u16(changes.containsKey(Column.RF_MODE) ? TARI_CHOSEN_BY_READER : tari);
            }
            case ParameterType.C1G2_SINGULATION_CONTROL ->
                copy.u8(changes.getOrDefault(Column.SESSION, fields.u8() >> SESSION_SHIFT) << SESSION_SHIFT)
                        .u16(changes.getOrDefault(Column.EXPECTED_TAGS, fields.u16()));
            default -> {}
        }
        return copy.bytes(fields.bytes(fields.remaining()));
    }

    private static int get(Map<Column, Integer> row, Column column) {
        return Objects.requireNonNull(row.get(column));
    }

    private static byte[] encode(List<Map<Column, Integer>> rows) {
        ByteBuffer section = ByteBuffer.allocate(rows.size() * COLUMNS.size() * Integer.BYTES);
        rows.forEach(row -> COLUMNS.forEach(column -> section.putInt(row.getOrDefault(column, ABSENT))));
        return section.array();
    }

    private static List<Map<Column, Integer>> decode(byte[] section) {
        List<Map<Column, Integer>> rows = new ArrayList<>();
        for (ByteBuffer values = ByteBuffer.wrap(section); values.hasRemaining(); ) {
            Map<Column, Integer> row = new EnumMap<>(Column.class);
            COLUMNS.forEach(column -> row.put(column, values.getInt()));
            row.values().removeIf(value -> value == ABSENT);
            rows.add(row);
        }
        return rows;
    }
}

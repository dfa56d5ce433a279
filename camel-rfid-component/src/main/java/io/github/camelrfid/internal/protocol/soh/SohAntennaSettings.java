package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.JsonObjectFieldType;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.MessageSegment;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Defines the settings in section 2 of the soh configuration, which has six bytes for each antenna. Models differ in
 * how many antennas they have, and in the number of the first antenna.
 */
final class SohAntennaSettings {
    static final int BYTES = 6;

    static final int MAX_ANTENNAS = 33;
    static final NumberType NUMBER = NumberType.of(0, MAX_ANTENNAS - 1);

    private static final int ACTIVE = 5;
    private static final FieldSpec<Number> ANTENNA =
            FieldSpec.of("antenna", NUMBER, "The reader's number for the antenna.");
    private static final NumberType DBM = NumberType.of(2, 0, 33).step("0.01");
    private static final FieldSpec<Number> POWER = FieldSpec.of(
            "powerDbm", DBM, "The transmit power of all antennas. A powerDbm in the antennas list overrides it.");
    private static final FieldSpec<Number> RX_POWER =
            FieldSpec.of("rxPowerDbm", DBM, "Probably the power for writing.");
    private static final JsonObjectFieldType ENTRY =
            JsonObjectFieldType.of(ANTENNA, POWER, RX_POWER, MessageSegment.unused(1));

    private SohAntennaSettings() {}

    private static List<FieldValues> decode(byte[] section) {
        return ListType.of(ENTRY, 0, MAX_ANTENNAS).decode(ByteBuffer.wrap(section));
    }

    private static List<Integer> numbers(byte[] section) {
        return decode(section).stream().map(each -> each.getInt(ANTENNA)).toList();
    }

    static ConfigSetting<List<Number>> enabled() {
        return ConfigSetting.of(
                FieldSpec.of(
                        "enabledAntennas",
                        ListType.of(NUMBER, 1, MAX_ANTENNAS),
                        "The antenna ports that the reader uses."),
                section -> Optional.of(enabledIn(section)),
                SohAntennaSettings::withEnabled);
    }

    static List<Number> enabledIn(byte[] section) {
        return IntStream.iterate(0, at -> at < section.length, at -> at + BYTES)
                .filter(at -> section[at + ACTIVE] != 0)
                .<Number>mapToObj(at -> section[at] & 0xFF)
                .toList();
    }

    private static byte[] withEnabled(byte[] section, List<Number> enabled) {
        enabled.forEach(number -> offsetOf(number.intValue(), section, "enabledAntennas"));
        for (int at = 0; at < section.length; at += BYTES) {
            boolean wanted = enabled.contains(section[at] & 0xFF);
            if (wanted != (section[at + ACTIVE] != 0)) {
                section[at + ACTIVE] = (byte) (wanted ? 1 : 0);
            }
        }
        return section;
    }

    private static int offsetOf(int number, byte[] section, String setting) {
        int index = numbers(section).indexOf(number);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "'" + setting + "' may name this reader's antennas " + numbers(section) + ", but names " + number);
        }
        return BYTES * index;
    }

    /**
     * Returns the setting {@code powerDbm}, which sets the power of all antennas. An antenna's own power in the list
     * {@code antennas} overrides it.
     *
     * <p>{@code getConfig} returns {@code powerDbm} if all antennas have the same power, and each antenna's own power
     * otherwise. It never returns both. If it did, a user who edited {@code powerDbm} in the result and passed it to
     * {@code setConfig} would see no change, because the antennas' own values would override the edit.
     */
    static ConfigSetting<Number> commonPower() {
        return ConfigSetting.of(POWER, SohAntennaSettings::commonPower, (section, dbm) -> {
            for (int at = 0; at < section.length; at += BYTES) {
                put(section, at + 1, POWER, FieldValues.of(POWER, dbm));
            }
            return section;
        });
    }

    private static Optional<Number> commonPower(byte[] section) {
        List<Number> powers =
                decode(section).stream().map(each -> each.get(POWER)).distinct().toList();
        return powers.size() == 1 ? Optional.of(powers.get(0)) : Optional.empty();
    }

    static ConfigSetting<List<FieldValues>> perAntenna() {
        FieldSpec<List<FieldValues>> antennas = FieldSpec.of(
                "antennas",
                ListType.of(JsonObjectFieldType.of(ANTENNA, POWER.optional(), RX_POWER.optional()), 0, MAX_ANTENNAS),
                "The power of individual antennas. rxPowerDbm (Rx power in the vendor's manual) is"
                        + " probably the power for writing.");
        return ConfigSetting.of(antennas, SohAntennaSettings::entriesToShow, SohAntennaSettings::withEntries);
    }

    private static Optional<List<FieldValues>> entriesToShow(byte[] section) {
        List<FieldSpec<?>> common = commonPower(section).isPresent() ? List.of(POWER) : List.of();
        return Optional.of(
                decode(section).stream().map(each -> each.without(common)).toList());
    }

    private static byte[] withEntries(byte[] section, List<FieldValues> changes) {
        Set<Integer> seen = new HashSet<>();
        for (FieldValues change : changes) {
            int number = change.getInt(ANTENNA);
            if (!seen.add(number)) {
                throw new IllegalArgumentException("'antennas' names " + number + " twice");
            }
            int at = offsetOf(number, section, "antennas");
            put(section, at + 1, POWER, change);
            put(section, at + 3, RX_POWER, change);
        }
        return section;
    }

    private static void put(byte[] section, int at, FieldSpec<?> field, FieldValues change) {
        ByteBuffer.wrap(section).put(at, field.optional().encode(change));
    }
}

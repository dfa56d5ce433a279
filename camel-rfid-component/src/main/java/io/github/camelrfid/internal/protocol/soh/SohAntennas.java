package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.reader.config.Setting;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Group;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Part;
import io.github.camelrfid.internal.reader.field.Values;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Section 2: six bytes for each antenna. Their number, and that of the first, differ between models. */
final class SohAntennas {
    static final int BYTES = 6;

    static final int MOST = 33;
    static final Amount NUMBER = Amount.of(0, MOST - 1);

    private static final int ACTIVE = 5;
    private static final Field<Number> ANTENNA = Field.of("antenna", NUMBER, "The reader's own number.");
    private static final Amount DBM = Amount.of(2, 0, 33).step("0.01");
    private static final Field<Number> POWER =
            Field.of("powerDbm", DBM, "The power of all antennas. One in the list antennas overrules it.");
    private static final Field<Number> RX_POWER = Field.of("rxPowerDbm", DBM, "Probably the power for writing.");
    private static final Group ENTRY = Group.of(ANTENNA, POWER, RX_POWER, Part.unused(1));

    private SohAntennas() {}

    private static List<Values> of(byte[] section) {
        return ListOf.of(ENTRY, 0, MOST).decode(ByteBuffer.wrap(section));
    }

    private static List<Integer> numbers(byte[] section) {
        return of(section).stream().map(each -> each.number(ANTENNA)).toList();
    }

    static Setting<List<Number>> enabled() {
        return Setting.of(
                Field.of("enabledAntennas", ListOf.of(NUMBER, 1, MOST), "The antennas that it reads."),
                section -> Optional.of(enabledIn(section)),
                SohAntennas::withEnabled);
    }

    static List<Number> enabledIn(byte[] section) {
        return IntStream.iterate(0, at -> at < section.length, at -> at + BYTES)
                .filter(at -> section[at + ACTIVE] != 0)
                .<Number>mapToObj(at -> section[at] & 0xFF)
                .toList();
    }

    private static byte[] withEnabled(byte[] section, List<Number> enabled) {
        enabled.forEach(number -> placeOf(number.intValue(), section, "enabledAntennas"));
        for (int at = 0; at < section.length; at += BYTES) {
            boolean wanted = enabled.contains(section[at] & 0xFF);
            if (wanted != (section[at + ACTIVE] != 0)) {
                section[at + ACTIVE] = (byte) (wanted ? 1 : 0);
            }
        }
        return section;
    }

    private static int placeOf(int number, byte[] section, String setting) {
        int index = numbers(section).indexOf(number);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "'" + setting + "' may name this reader's antennas " + numbers(section) + ", but names " + number);
        }
        return BYTES * index;
    }

    /** It is shown where all have the same, and then the list leaves it out: a document never contradicts itself. */
    static Setting<Number> commonPower() {
        return Setting.of(POWER, SohAntennas::commonPower, (section, dbm) -> {
            for (int at = 0; at < section.length; at += BYTES) {
                put(section, at + 1, POWER, Values.of(POWER, dbm));
            }
            return section;
        });
    }

    private static Optional<Number> commonPower(byte[] section) {
        List<Number> powers =
                of(section).stream().map(each -> each.get(POWER)).distinct().toList();
        return powers.size() == 1 ? Optional.of(powers.get(0)) : Optional.empty();
    }

    static Setting<List<Values>> each() {
        Field<List<Values>> antennas = Field.of(
                "antennas",
                ListOf.of(Group.of(ANTENNA, POWER.optional(), RX_POWER.optional()), 0, MOST),
                "The powers of single antennas. The manual's Rx power is probably that for writing.");
        return Setting.of(antennas, SohAntennas::shown, SohAntennas::with);
    }

    private static Optional<List<Values>> shown(byte[] section) {
        List<Field<?>> common = commonPower(section).isPresent() ? List.of(POWER) : List.of();
        return Optional.of(
                of(section).stream().map(each -> each.without(common)).toList());
    }

    private static byte[] with(byte[] section, List<Values> changes) {
        Set<Integer> named = new HashSet<>();
        for (Values change : changes) {
            int number = change.number(ANTENNA);
            if (!named.add(number)) {
                throw new IllegalArgumentException("'antennas' names " + number + " twice");
            }
            int at = placeOf(number, section, "antennas");
            put(section, at + 1, POWER, change);
            put(section, at + 3, RX_POWER, change);
        }
        return section;
    }

    private static void put(byte[] section, int at, Field<?> field, Values change) {
        ByteBuffer.wrap(section).put(at, field.optional().encode(change));
    }
}

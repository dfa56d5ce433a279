package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.reader.config.Setting;
import io.github.camelrfid.internal.reader.field.Amount;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Group;
import io.github.camelrfid.internal.reader.field.Layout;
import io.github.camelrfid.internal.reader.field.ListOf;
import io.github.camelrfid.internal.reader.field.Values;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Section 2: six bytes for each antenna. Their number, and that of the first, differ between models. */
final class SohAntennas {
    static final int BYTES = 6;

    static final Field<Number> NUMBER = Field.of("number", Amount.of(0, 32), "The reader's own.");
    static final Field<Boolean> ENABLED = Field.of("enabled", Flag.PLAIN, "Whether it is used.");

    private static final Amount DBM = Amount.of(2, 0, 33).step("0.01");
    private static final Field<Number> POWER =
            Field.of("powerDbm", DBM, "The power of all antennas. One in the list antennas overrules it.");
    private static final Field<Number> RX_POWER = Field.of("rxPowerDbm", DBM, "Probably the power for writing.");
    private static final Layout ANTENNA = Layout.of(NUMBER, POWER, RX_POWER, ENABLED);

    private SohAntennas() {}

    static List<Values> of(byte[] section) {
        return ListOf.of(new Group(ANTENNA), 0, 0).decode(ByteBuffer.wrap(section));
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
                ListOf.of(Group.of(NUMBER, POWER.optional(), RX_POWER.optional(), ENABLED.optional()), 0, 33),
                "Settings of single antennas, by their number. The manual's Rx power is probably that for writing.");
        return Setting.of(antennas, SohAntennas::shown, SohAntennas::with);
    }

    private static Optional<List<Values>> shown(byte[] section) {
        List<Field<?>> common = commonPower(section).isPresent() ? List.of(POWER) : List.of();
        return Optional.of(
                of(section).stream().map(each -> each.without(common)).toList());
    }

    private static byte[] with(byte[] section, List<Values> changes) {
        List<Integer> numbers =
                of(section).stream().map(each -> each.number(NUMBER)).toList();
        Set<Integer> named = new HashSet<>();
        for (Values change : changes) {
            int number = change.number(NUMBER);
            if (!numbers.contains(number) || !named.add(number)) {
                throw new IllegalArgumentException("'antennas' may name each of this reader's antennas " + numbers
                        + " once, but names " + number + (numbers.contains(number) ? " twice" : ""));
            }
            int at = BYTES * numbers.indexOf(number);
            put(section, at + 1, POWER, change);
            put(section, at + 3, RX_POWER, change);
            put(section, at + 5, ENABLED, change);
        }
        return section;
    }

    private static void put(byte[] section, int at, Field<?> field, Values change) {
        ByteBuffer.wrap(section).put(at, field.optional().encode(change));
    }
}

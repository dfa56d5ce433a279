package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.reader.field.FieldType;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The transmit power in hundredths of a dBm.
 *
 * @param byAntenna the power of each antenna that has a value. The key 0 stands for all other antennas
 */
public record AntennaPower(Map<Integer, Integer> byAntenna) {
    private static final Pattern ITEM = Pattern.compile("(?:([1-9]\\d{0,2})\\s*:\\s*)?(\\d{1,2}(?:\\.\\d{1,2})?)");

    static final FieldType<AntennaPower> TYPE = new TextOptionType<>(
            "a power in dBm, such as 27.5, or a list that names each antenna once, such as 1:30,2:24",
            AntennaPower::parse);

    private static Optional<AntennaPower> parse(String text) {
        Map<Integer, Integer> byAntenna = new TreeMap<>();
        for (String item : text.split(",", -1)) {
            Matcher parts = ITEM.matcher(item.strip());
            if (!parts.matches()) {
                return Optional.empty();
            }
            int antenna = parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1));
            if (byAntenna.put(
                            antenna,
                            new BigDecimal(parts.group(2)).movePointRight(2).intValueExact())
                    != null) {
                return Optional.empty();
            }
        }
        return Optional.of(new AntennaPower(byAntenna));
    }

    Optional<Integer> of(int antenna) {
        return Optional.ofNullable(byAntenna.getOrDefault(antenna, byAntenna.get(0)));
    }

    boolean isSameForAll() {
        return byAntenna.keySet().equals(Set.of(0));
    }

    static String format(int centiDbm) {
        return BigDecimal.valueOf(centiDbm, 2).stripTrailingZeros().toPlainString();
    }

    @Override
    public String toString() {
        return byAntenna.entrySet().stream()
                .map(power -> (power.getKey() == 0 ? "" : power.getKey() + ":") + format(power.getValue()))
                .collect(Collectors.joining(","));
    }
}

package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.llrp.AntennaSettings.Filter;
import io.github.camelrfid.simulator.internal.llrp.AntennaSettings.SearchMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Decides which tags answer an inventory round, from the power, the filters and the tags' Gen2 session flags. */
final class RespondingTagSelector {
    private static final int BEST_SENSITIVITY_DBM = -80;
    private static final long SESSION_1_PERSISTENCE = TimeUnit.SECONDS.toMicros(1);
    private static final long UNPOWERED_PERSISTENCE = TimeUnit.SECONDS.toMicros(2);

    /**
     * For each tag and Gen2 session, the time at which the tag's inventoried flag returns from B (already read) to A
     * (not read yet).
     */
    private final Map<Gen2Chip, long[]> flags = new HashMap<>();

    /** Returns the tags that answer one round on one antenna. */
    List<Gen2Chip> round(List<Gen2Chip> field, AntennaSettings settings, SimulatedLlrpHardware model, long now) {
        flags.values().removeIf(expiries -> Arrays.stream(expiries).allMatch(expiry -> expiry <= now));
        List<Gen2Chip> answering = new ArrayList<>();
        for (Gen2Chip chip : field) {
            if (chip.antenna() == settings.antenna() && !chip.isKilled() && isInRange(chip, settings, model)) {
                keepPowered(chip, now);
                if (isSelected(chip, settings.gen2().filters().orElseThrow()) && query(chip, settings, now)) {
                    answering.add(chip);
                }
            }
        }
        return answering;
    }

    /**
     * Returns whether the tag is in range at the antenna's power and sensitivity. At full power and best sensitivity,
     * every tag is in range. A weak tag drops out as the power is reduced. For example, a tag with an RSSI of -70 dBm
     * is 10 dB above the limit of -80 dBm, so it stays in range until the power is reduced by more than 10 dB.
     */
    private static boolean isInRange(Gen2Chip chip, AntennaSettings settings, SimulatedLlrpHardware model) {
        int reductionCentiDb = SimulatedLlrpHardware.FULL_POWER_CENTI_DBM - settings.powerCentiDbm(model);
        int sensitivityDb = SimulatedLlrpHardware.SENSITIVITIES_DB.get(
                settings.sensitivityIndex().orElseThrow() - 1);
        int marginDb = Math.max(0, chip.rssiDbm() - BEST_SENSITIVITY_DBM);
        return marginDb * 100 >= reductionCentiDb && marginDb >= sensitivityDb;
    }

    /**
     * Returns whether the Gen2 filters select the tag when applied in order. If the first filter can only deselect
     * tags, every tag starts as selected. Otherwise every tag starts as deselected.
     */
    private static boolean isSelected(Gen2Chip chip, List<Filter> filters) {
        boolean selected = filters.isEmpty()
                || filters.get(0).action() == 2
                || filters.get(0).action() == 3;
        for (Filter filter : filters) {
            boolean matches = filter.matches(chip);
            selected = switch (filter.action()) {
                case 0 -> matches;
                case 1 -> selected || matches;
                case 2 -> selected && matches;
                case 3 -> selected && !matches;
                case 4 -> !matches;
                default -> selected || !matches;
            };
        }
        return selected;
    }

    /**
     * Keeps an already read tag silent in Gen2 sessions 2 and 3, by postponing the expiry of its inventoried flags. In
     * these sessions, a real tag's flags do not expire while the reader's field powers the tag.
     */
    private void keepPowered(Gen2Chip chip, long now) {
        long[] expiries = flags.get(chip);
        for (int session = 2; expiries != null && session < expiries.length; session++) {
            if (expiries[session] > now) {
                expiries[session] = now + UNPOWERED_PERSISTENCE;
            }
        }
    }

    /** Returns whether the tag answers this inventory round, and updates the tag's Gen2 inventoried flag. */
    private boolean query(Gen2Chip chip, AntennaSettings settings, long now) {
        SearchMode mode = settings.gen2().searchMode().orElseThrow();
        int session = settings.session();
        if (mode == SearchMode.DUAL_TARGET || session == 0) {
            return mode != SearchMode.B_TO_A;
        }
        long[] expiries = flags.computeIfAbsent(chip, key -> new long[4]);
        boolean flagIsB = expiries[session] > now;
        if (mode == SearchMode.B_TO_A) {
            expiries[session] = 0;
            return flagIsB;
        }
        if (!flagIsB || mode == SearchMode.TAG_FOCUS) {
            expiries[session] = now + (session == 1 ? SESSION_1_PERSISTENCE : UNPOWERED_PERSISTENCE);
        }
        return !flagIsB;
    }
}

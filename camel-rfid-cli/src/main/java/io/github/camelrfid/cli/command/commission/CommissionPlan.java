package io.github.camelrfid.cli.command.commission;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.input.ItemListReader;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The EPCs that a commissioning job has to write, after the user's file of items has been validated.
 *
 * @param rows maps each EPC to its row number, in the order of the file
 */
record CommissionPlan(Map<TagId, Long> rows) {
    static final int MAX_ROWS = 100_000;
    private static final int MAX_SHOWN_PROBLEMS = 20;

    /** Reads the whole file. Prints the problem of each bad row, and throws a usage error if there is any. */
    static CommissionPlan read(ItemListReader items, CliConsole console) {
        Map<TagId, Long> rows = new LinkedHashMap<>();
        Map<String, Long> rowsByIdentity = new HashMap<>();
        Set<String> warnings = new HashSet<>();
        int count = 0;
        int problems = 0;
        int mayBeRounded = 0;
        for (ItemListReader.Item item = items.next(); item != null; item = items.next()) {
            if (++count > MAX_ROWS) {
                throw CliException.usageError(
                        "The file has more than " + MAX_ROWS + " rows. Split it into several jobs");
            }
            mayBeRounded += item.mayBeRounded() ? 1 : 0;
            try {
                Epc epc = item.encoding().get();
                Long earlier = rowsByIdentity.putIfAbsent(identityOf(epc), item.row());
                if (earlier != null) {
                    throw new IllegalArgumentException(identityOf(epc) + " is a duplicate of row " + earlier);
                }
                rows.put(TagId.of(epc.bytes()), item.row());
                String warning = epc.warning();
                if (warning != null && warnings.size() < MAX_SHOWN_PROBLEMS && warnings.add(warning)) {
                    console.printErr("rfid: Row " + item.row() + ": " + warning);
                }
            } catch (IllegalArgumentException e) {
                if (++problems <= MAX_SHOWN_PROBLEMS) {
                    console.printErr("rfid: Row " + item.row() + ": " + e.getMessage());
                }
            }
        }
        // When a spreadsheet rounds long numbers, it replaces their last digits with zeros in every row. A correct
        // number can also end in zeros, so the file is refused only if all rows look rounded.
        if (count > 0 && mayBeRounded == count) {
            throw CliException.usageError(
                    "In every row: " + ItemListReader.ROUNDING_WARNING + ". Nothing was written. Format the"
                            + " column as text, and enter the values again. If they are right, give them as element strings");
        }
        if (problems > 0 || count == 0) {
            throw CliException.usageError(
                    count == 0
                            ? "The file has no rows"
                            : problems + " of " + count + " rows are invalid. Nothing was written");
        }
        return new CommissionPlan(rows);
    }

    /**
     * Returns a text that identifies the item regardless of how its EPC was encoded. The text does not depend on the
     * EPC scheme, the filter value or the length of the company prefix.
     */
    static String identityOf(Epc epc) {
        return requireNonNullElse(epc.elementString(), epc.epcisUri());
    }

    /**
     * Checks that no item of this plan is already in the journal under a different EPC. That happens if the user
     * continues a job with other encoding options. The same item would then be written to a second tag.
     */
    void requireSameEncodingAs(Collection<TagId> journaled) {
        if (journaled.stream().allMatch(rows::containsKey)) {
            return;
        }
        Map<String, TagId> byIdentity = new HashMap<>();
        rows.keySet().forEach(tagId -> byIdentity.put(identityOf(Epc.decode(tagId.bytes())), tagId));
        for (TagId other : journaled) {
            TagId tagId = rows.containsKey(other)
                    ? null
                    : Epc.tryDecode(other.bytes())
                            .map(epc -> byIdentity.get(identityOf(epc)))
                            .orElse(null);
            if (tagId != null) {
                throw CliException.usageError(
                        "Row " + rows.get(tagId) + " is in the journal as " + Epc.decode(other.bytes())
                                + ", but would now be " + Epc.decode(tagId.bytes())
                                + ". Give the same --prefix-length, --scheme and --filter as before");
            }
        }
    }
}

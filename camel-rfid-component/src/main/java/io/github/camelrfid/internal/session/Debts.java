package io.github.camelrfid.internal.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps what readers still owed when their last endpoint stopped: a serial gateway can hold a reply until the next starts. */
public final class Debts {
    private static final int MOST_READERS = 4096;

    /** A reader, and how it is spoken to. */
    record Debtor(String link, int address, Map<String, Object> wireOptions) {}

    private final Map<Debtor, List<OwedReplies.Debt>> debts = new LinkedHashMap<>();

    synchronized void keep(Debtor debtor, List<OwedReplies.Debt> owed) {
        if (!owed.isEmpty()) {
            debts.put(debtor, owed);
        }
        if (debts.size() > MOST_READERS) {
            debts.remove(debts.keySet().iterator().next());
        }
    }

    synchronized List<OwedReplies.Debt> take(Debtor debtor) {
        List<OwedReplies.Debt> owed = debts.remove(debtor);
        return owed == null ? List.of() : owed;
    }
}

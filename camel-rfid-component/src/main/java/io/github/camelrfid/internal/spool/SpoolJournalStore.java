package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.delivery.journal.ChangeJournal;

/**
 * Stores the change journal of the event with sequence number {@code seq} in the spool. Each entry is written and
 * synced on the route's thread.
 */
record SpoolJournalStore(CommitLoop commitLoop, long seq) implements ChangeJournal.Store {
    @Override
    public ChangeJournal.Contents load() {
        return commitLoop.readJournal(table -> table.load(seq));
    }

    @Override
    public void save(ChangeJournal.Entry entry) {
        commitLoop.writeJournal(table -> table.save(seq, entry));
    }

    @Override
    public void delete(ChangeJournal.Entry entry) {
        commitLoop.writeJournal(table -> table.delete(seq, entry));
    }
}

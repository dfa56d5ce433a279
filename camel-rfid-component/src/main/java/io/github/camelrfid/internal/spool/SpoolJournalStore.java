package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.delivery.journal.ChangeJournal;

/** Keeps the journal of the event with this {@code seq} in its spool. The route's thread writes and syncs each entry. */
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

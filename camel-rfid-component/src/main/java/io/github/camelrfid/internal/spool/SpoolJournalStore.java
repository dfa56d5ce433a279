package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.delivery.ChangeJournal;

/** Keeps the journal of the event with this {@code seq} in its spool. The route's thread writes and syncs each entry. */
record SpoolJournalStore(Committer committer, long seq) implements ChangeJournal.Store {
    @Override
    public ChangeJournal.Contents load() {
        return committer.readJournal(table -> table.load(seq));
    }

    @Override
    public void save(ChangeJournal.Entry entry) {
        committer.writeJournal(table -> table.save(seq, entry));
    }

    @Override
    public void delete(ChangeJournal.Entry entry) {
        committer.writeJournal(table -> table.delete(seq, entry));
    }
}

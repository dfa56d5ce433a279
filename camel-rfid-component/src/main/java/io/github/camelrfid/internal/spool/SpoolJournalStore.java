package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.delivery.journal.ChangeJournal;

/**
 * Saves in the spool the changes, such as tag writes, that a route has sent to readers for one event. A retry of the
 * event can then skip those changes. Each entry is written and synced to disk on the route's thread.
 *
 * @param seq the event's sequence number in the spool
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

package io.github.camelrfid.cli.command.commission;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.cli.command.commission.JournalEntry.Status;
import io.github.camelrfid.cli.command.commission.TagProgrammer.Field;
import io.github.camelrfid.cli.command.commission.TagProgrammer.Tag;
import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.console.ShutdownSignal;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the EPC of each row of the user's file to one tag. At each step, the job decides what to do from its journal
 * (a file that records every step) and from the tag that is on the reader. The same code therefore handles a new row, a
 * lost reply and a restart.
 *
 * <p>Before an EPC is sent to a tag, the journal records the row and the tag's TID (the chip's unique id). An
 * interrupted write is repeated only on the tag with that TID, and never after any tag has been seen with the new EPC.
 */
final class CommissionJob {
    /** After the last row, how long the job waits for the operator to bring back tags whose write was interrupted. */
    static final Duration FINAL_WAIT = Duration.ofSeconds(10);

    private static final Duration POLL_DELAY = Duration.ofMillis(100);

    /**
     * How many inventories in a row must show the same single tag before the job writes to it. One is not enough,
     * because an inventory can miss a second tag.
     */
    private static final int CONFIRMATIONS = 5;

    /**
     * Replaces {@link #CONFIRMATIONS} for a reader that can address a write to a tag's TID (the chip's unique id).
     * Fewer inventories are needed before a write, for two reasons. A write to a TID cannot change a second tag that
     * the inventories missed. Such a reader also misses fewer tags, because it searches many times in each inventory.
     */
    private static final int CONFIRMATIONS_WITH_TID = 2;

    /**
     * Makes the job check more carefully after it has seen two tags with the same EPC but different TIDs. The job then
     * needs this many times the usual number of inventories before it accepts that only one tag is on the reader. Both
     * tags may still be there, and in a few inventories the same tag could answer every time by chance.
     */
    private static final int CONFLICT_FACTOR = 5;

    private static final int MAX_FAILURES_PER_TAG = 3;

    /** The job ends if this many inventories fail before any has succeeded, because the URI is then probably wrong. */
    private static final int MAX_FAILURES_AT_START = 3;

    /**
     * The options of a job: the passwords and locks to set on each tag, and whether used tags are accepted.
     *
     * @param overwrite whether to overwrite a tag that already has an EPC. A tag whose EPC is in the job's file or
     *     journal is never overwritten
     */
    record Settings(TagPasswordsAndLocks protection, boolean overwrite) {}

    private final Map<TagId, Long> rows;
    private final CommissionJournal journal;
    private final TagProgrammer programmer;
    private final Settings settings;
    private final CommissionProgress progress;
    private final MonotonicClock clock;
    private final Map<Tid, Integer> failures = new HashMap<>();
    private final Set<TagId> givenUp = new HashSet<>();
    private Deadline finalWaitEnd;
    private boolean hasReachedReader;
    private int failuresAtStart;
    private boolean hadTidConflict;

    CommissionJob(
            CommissionPlan plan,
            CommissionJournal journal,
            TagProgrammer programmer,
            Settings settings,
            CliConsole console,
            MonotonicClock clock) {
        this.rows = plan.rows();
        this.journal = journal;
        this.programmer = programmer;
        this.settings = settings;
        this.progress = new CommissionProgress(plan, journal, console);
        this.clock = clock;
        this.finalWaitEnd = clock.deadlineAfter(FINAL_WAIT);
    }

    /** Runs until no row is left or the user stops the job, and returns the exit status. */
    int run(ShutdownSignal shutdown) throws InterruptedException {
        while (nextRow().isPresent() || awaitedRows().findAny().isPresent()) {
            try {
                step();
            } catch (RfidException e) {
                if (!hasReachedReader && ++failuresAtStart == MAX_FAILURES_AT_START) {
                    throw CliException.failed(e.getMessage());
                }
                progress.say(e.getMessage());
                if (e instanceof ReaderUnavailableException) {
                    restartFinalWait();
                }
            }
            if (nextRow().isEmpty() && finalWaitEnd.isExpired()) {
                giveUpAwaitedRows();
            }
            if (shutdown.await(POLL_DELAY)) {
                break;
            }
        }
        return progress.finish();
    }

    private void restartFinalWait() {
        finalWaitEnd = clock.deadlineAfter(FINAL_WAIT);
    }

    private Optional<TagId> nextRow() {
        return rows.keySet().stream().filter(journal::isUnused).findFirst();
    }

    private Stream<JournalEntry> interruptedRows() {
        return journal.unfinished().values().stream().filter(entry -> rows.containsKey(entry.tagId()));
    }

    private Stream<JournalEntry> awaitedRows() {
        return interruptedRows().filter(entry -> !givenUp.contains(entry.tagId()));
    }

    private void step() {
        Tag tag = findSingleTag();
        if (tag == null) {
            return;
        }
        Optional<JournalEntry> unwritten =
                interruptedRows().filter(entry -> isStillToWrite(entry, tag)).findAny();
        if (hasFailedTooOften(tag)) {
            unwritten.ifPresent(entry -> journal.append(entry.then(Status.RELEASED, "The tag does not take the EPC")));
            progress.say("This tag keeps failing. Take it away, and set it aside");
        } else if (unwritten.isPresent()) {
            write(unwritten.get().tagId(), tag);
        } else if (rows.containsKey(tag.tagId()) && !journal.done().contains(tag.tagId())) {
            finish(entryFor(tag.tagId(), Status.WRITTEN, tag.tid(), null), tag);
        } else if (!journal.isUnused(tag.tagId()) || journal.isDone(tag.tid())) {
            progress.sayTagIsDone();
        } else if (!settings.overwrite() && !BlankTagDetector.isBlank(tag.tagId())) {
            progress.say("This tag already has the EPC "
                    + Epc.tryDecode(tag.tagId().bytes()).map(Epc::toString).orElseGet(tag.tagId()::toString)
                    + ". Take it away, or run the job with --overwrite");
        } else {
            giveUpAwaitedRows();
            nextRow().ifPresent(epc -> write(epc, tag));
        }
    }

    /** Returns the only tag in the field. Otherwise this method tells the user what to do, and returns null. */
    private @Nullable Tag findSingleTag() {
        Set<Tag> seen = new HashSet<>();
        int confirmations = (programmer.namesTagsByTid() ? CONFIRMATIONS_WITH_TID : CONFIRMATIONS)
                * (hadTidConflict ? CONFLICT_FACTOR : 1);
        for (int i = 0; i < confirmations; i++) {
            Field field = programmer.inventory();
            hasReachedReader = true;
            field.tagIds().forEach(this::recordEpcInField);
            if (field.tagIds().size() > 1) {
                // After the last row, the job waits a limited time for the operator to bring back tags whose write was
                // interrupted. Such a tag may be among the several tags that are on the reader now, so restart the
                // wait.
                restartFinalWait();
                progress.saySeveralTags();
                return null;
            }
            if (field.tagIds().isEmpty()) {
                failures.keySet().removeIf(tid -> !tid.isUnique());
                progress.askForTag(nextRow(), awaitedRows().findFirst());
                return null;
            }
            TagId tagId = field.tagIds().get(0);
            if (journal.done().contains(tagId) && awaitedRows().findAny().isEmpty()) {
                progress.sayTagIsDone();
                return null;
            }
            if (!field.complete()) {
                progress.say("The reader's inventory is incomplete, so a second tag may be in the field. Waiting");
                return null;
            }
            if (field.hasIsoTag() || tagId.length() == 0) {
                progress.say("This tag's id is empty or an ISO identifier, so the job cannot use it. Take it away");
                return null;
            }
            seen.add(new Tag(tagId, programmer.readTid(tagId)));
            if (seen.size() > 1) {
                hadTidConflict = true;
                progress.saySeveralTags();
                return null;
            }
        }
        hadTidConflict = false;
        return seen.iterator().next();
    }

    /**
     * Notes in the journal that an inventory has found one of the job's EPCs on a tag, so that this EPC is never
     * written again. This is done even if the inventory found several tags.
     */
    private void recordEpcInField(TagId tagId) {
        if (rows.containsKey(tagId) && !journal.isOnTag(tagId)) {
            JournalEntry last = journal.unfinished().get(tagId);
            journal.append(
                    last == null ? entryFor(tagId, Status.WRITTEN, null, null) : last.then(Status.WRITTEN, null));
        }
    }

    /**
     * Returns whether an interrupted write should be repeated on this tag. That is the case if the journal entry has
     * this tag's TID, and the tag still has its old EPC or a partly written EPC.
     */
    private boolean isStillToWrite(JournalEntry entry, Tag tag) {
        if (!tag.tid().isUnique()
                || !tag.tid().equals(entry.tid())
                || journal.isDone(tag.tid())
                || journal.isOnTag(entry.tagId())) {
            return false;
        }
        String now = tag.tagId().toString();
        String previous = String.valueOf(entry.previousTagId());
        String wanted = entry.tagId().toString();
        return Epc.tryDecode(tag.tagId().bytes()).isEmpty()
                || IntStream.iterate(0, at -> at < Math.min(now.length(), previous.length()), at -> at + 4)
                        .allMatch(at -> now.regionMatches(at, previous, at, 4) || now.regionMatches(at, wanted, at, 4));
    }

    /**
     * Returns whether the job gives up on this tag because writes to it have failed. A tag gets several attempts if the
     * job can recognize it: by a unique TID, or by an EPC from the input file. Any other tag gets one attempt, because
     * the job would treat it as a new tag each time, and use up another EPC.
     */
    private boolean hasFailedTooOften(Tag tag) {
        return failures.getOrDefault(tag.tid(), 0)
                >= (tag.tid().isUnique() || rows.containsKey(tag.tagId()) ? MAX_FAILURES_PER_TAG : 1);
    }

    private void giveUpAwaitedRows() {
        for (JournalEntry entry : awaitedRows().toList()) {
            givenUp.add(entry.tagId());
            if (entry.status() != Status.LOST) {
                journal.append(entry.then(Status.LOST, null));
            }
            progress.say("The tag of row " + rows.get(entry.tagId()) + " is gone. No other tag gets its EPC");
        }
    }

    private void write(TagId epc, Tag tag) {
        JournalEntry entry = entryFor(epc, Status.WRITING, tag.tid(), tag.tagId());
        journal.append(entry);
        givenUp.remove(epc);
        try {
            programmer.writeEpc(tag, epc);
        } catch (RfidException e) {
            boolean nothingSent = e instanceof InvalidRequestException || e instanceof ReaderUnavailableException;
            onFailure(entry.then(nothingSent ? Status.RELEASED : Status.INTERRUPTED, e.getMessage()), tag, e);
            return;
        }
        journal.append(entry.then(Status.WRITTEN, null));
        restartFinalWait();
        // Find out which tag got the new EPC, by reading its TID. Several tags can have the same factory EPC, so a
        // write that was addressed to that EPC may have reached another tag. A write that was addressed to a unique TID
        // needs no such check.
        boolean isSameTag = programmer.namesTagsByTid() && tag.tid().isUnique();
        Tag written = new Tag(epc, isSameTag ? tag.tid() : programmer.readTid(epc));
        finish(entryFor(epc, Status.WRITTEN, written.tid(), tag.tagId()), written);
    }

    /** Sets the passwords and locks of a tag whose EPC has been written, and records the row as done. */
    private void finish(JournalEntry entry, Tag tag) {
        TagPasswordsAndLocks protection = settings.protection();
        try {
            if (!protection.passwords().isEmpty()) {
                journal.append(entry.then(Status.SETTING_PASSWORDS, null));
                programmer.setPasswords(tag, protection);
                journal.append(entry.then(Status.PASSWORDS_SET, null));
            }
            if (!protection.lockedAreas().isEmpty()) {
                journal.append(entry.then(Status.LOCKING, null));
                programmer.lock(tag, protection);
            }
        } catch (RfidException e) {
            onFailure(entry.then(Status.INTERRUPTED, e.getMessage()), tag, e);
            return;
        }
        failures.remove(tag.tid());
        restartFinalWait();
        progress.onDone(entry.row(), journal.append(entry.then(Status.DONE, null)));
    }

    private void onFailure(JournalEntry entry, Tag tag, RfidException failure) {
        journal.append(entry);
        if (!(failure instanceof ReaderUnavailableException)) {
            failures.merge(tag.tid(), 1, Integer::sum);
        }
        restartFinalWait();
        progress.say(
                "Row " + entry.row() + " is not finished, so leave the tag on the reader. " + failure.getMessage());
    }

    private JournalEntry entryFor(TagId epc, Status status, @Nullable Tid tid, @Nullable TagId previous) {
        return new JournalEntry(requireNonNull(rows.get(epc)), epc, status, tid, previous, null);
    }
}

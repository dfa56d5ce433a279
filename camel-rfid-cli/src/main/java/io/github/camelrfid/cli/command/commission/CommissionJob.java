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
 * Writes the EPC of each row of an items file to one tag. At each step, the job decides what to do from the journal and
 * from the tag in the reader's field. The same code therefore handles a new row, a lost reply and a restart.
 *
 * <p>The journal records a row before its EPC is sent. From then on, the EPC is written only to the tag with the same
 * TID, and only until a tag has been seen with that EPC.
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
     * Replaces {@link #CONFIRMATIONS} for a reader that selects tags by TID. Fewer inventories suffice, because such a
     * reader cannot write to a second tag by mistake, and each of its inventories searches the field many times.
     */
    private static final int CONFIRMATIONS_WITH_TID = 2;

    /**
     * After two tags with the same EPC but different TIDs have answered, the job requires this many times more
     * inventories that show a single tag. Both tags may still be there, and one of them would sooner or later answer a
     * few times in a row by chance.
     */
    private static final int CONFLICT_FACTOR = 5;

    private static final int MAX_FAILURES_PER_TAG = 3;

    /** The job ends if this many inventories fail before any has succeeded, because the URI is then probably wrong. */
    private static final int MAX_FAILURES_AT_START = 3;

    /**
     * What the job does to a tag besides writing its EPC, and which tags it takes.
     *
     * @param overwrite whether a tag may already have an EPC from elsewhere, as long as that EPC is not in the plan or the journal
     */
    record Settings(TagProtection protection, boolean overwrite) {}

    private final Map<TagId, Long> rows;
    private final CommissionJournal journal;
    private final TagProgrammer programmer;
    private final Settings settings;
    private final JobProgress progress;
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
        this.progress = new JobProgress(plan, journal, console);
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
        } else if (!settings.overwrite() && !BlankEpc.isBlank(tag.tagId())) {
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
                // Do not give up on an interrupted row yet, because its tag may be one of those in the field.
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

    /** Records that a tag has a row's EPC, even if other tags are in the field, so that the EPC is never written again. */
    private void recordEpcInField(TagId tagId) {
        if (rows.containsKey(tagId) && !journal.isOnTag(tagId)) {
            JournalEntry last = journal.unfinished().get(tagId);
            journal.append(
                    last == null ? entryFor(tagId, Status.WRITTEN, null, null) : last.then(Status.WRITTEN, null));
        }
    }

    /**
     * Returns whether the entry's write was started on this tag, and the tag still has its old EPC or a partly written
     * one.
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
     * Returns whether the job gives up on this tag. A tag without a unique TID gets only one attempt at its EPC: the
     * job cannot recognize such a tag again, so each failed write leaves another row unfinished.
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
        // Unless the write selected the tag by TID, it may have reached another tag with the same factory EPC. In that
        // case, read the TID again.
        boolean isSameTag = programmer.namesTagsByTid() && tag.tid().isUnique();
        Tag written = new Tag(epc, isSameTag ? tag.tid() : programmer.readTid(epc));
        finish(entryFor(epc, Status.WRITTEN, written.tid(), tag.tagId()), written);
    }

    /** Sets the passwords and locks of a tag whose EPC has been written, and records the row as done. */
    private void finish(JournalEntry entry, Tag tag) {
        TagProtection protection = settings.protection();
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

package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.cli.console.CliConsole;
import io.github.camelrfid.cli.error.ExitStatus;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells the operator how far a job is and what to do next. A message is not repeated while it still applies. */
final class CommissionProgress {
    private static final String TAKE_AWAY = "This tag is commissioned. Take it away";

    private final Map<TagId, Long> rows;
    private final CommissionJournal journal;
    private final CliConsole console;
    private String lastMessage = "";

    CommissionProgress(CommissionPlan plan, CommissionJournal journal, CliConsole console) {
        this.rows = plan.rows();
        this.journal = journal;
        this.console = console;
    }

    void say(String message) {
        if (!message.equals(lastMessage)) {
            lastMessage = message;
            console.printErr("[" + doneRows() + "/" + rows.size() + "] " + message);
        }
    }

    void askForTag(Optional<TagId> nextRow, Optional<JournalEntry> interrupted) {
        String again = interrupted
                .map(entry -> "Row " + rows.get(entry.tagId()) + " was interrupted. Put its tag back on the reader")
                .orElse("");
        say(nextRow.map(epc -> again.isEmpty()
                        ? "Put one tag on the reader for row " + rows.get(epc) + ", "
                                + CommissionPlan.identityOf(Epc.decode(epc.bytes()))
                        : again + ", or a new tag to go on without that row")
                .orElse(again));
    }

    void saySeveralTags() {
        say("The reader sees more than one tag. Leave only one on the reader, and enable only one antenna");
    }

    void sayTagIsDone() {
        say(TAKE_AWAY);
    }

    void onDone(long row, String journalLine) {
        console.printOut(journalLine);
        say("Row " + row + " is done. Take the tag away");
        lastMessage = TAKE_AWAY;
    }

    /** Prints the result of the job, and returns its exit status. */
    int finish() {
        long left = rows.size() - doneRows();
        if (left == 0) {
            say("All rows are done");
            return ExitStatus.OK;
        }
        List<Long> interrupted = journal.unfinished().keySet().stream()
                .filter(rows::containsKey)
                .map(rows::get)
                .toList();
        say("Rows that are not done: " + left
                + (interrupted.isEmpty() ? "" : ". Rows that still need their own tag: " + interrupted)
                + ". Run the job again with the same journal to continue");
        return ExitStatus.FAILED;
    }

    private long doneRows() {
        return rows.keySet().stream().filter(journal.done()::contains).count();
    }
}

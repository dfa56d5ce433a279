package io.github.camelrfid.cli.command.commission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import io.github.camelrfid.cli.command.commission.JournalEntry.Status;
import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.cli.error.ErrorMessages;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The journal of a commissioning job: a file with one JSON line for each step. This class also keeps the current status
 * of each row of the user's list of items. A row is identified by its EPC and not by its position, so the user may sort
 * or extend the list between runs.
 */
final class CommissionJournal implements AutoCloseable {
    private static final int MAX_LINE_BYTES = 16_384;

    /**
     * The most rows (items to tag) that a journal can record. If several jobs use the same journal, their rows count
     * together. The status of every row is kept in memory, and this many fit into a small heap.
     */
    private static final int MAX_ROWS = 2 * CommissionPlan.MAX_ROWS;

    private final Path path;
    private final @Nullable FileChannel file;
    private final Map<TagId, JournalEntry> unfinished = new LinkedHashMap<>();
    private final Set<TagId> written = new HashSet<>();
    private final Set<TagId> done = new HashSet<>();
    private final Set<Tid> doneTids = new HashSet<>();

    private CommissionJournal(Path path, @Nullable FileChannel file) {
        this.path = path;
        this.file = file;
    }

    /** Opens or creates the journal, and locks it against other jobs. */
    static CommissionJournal open(Path path) throws IOException {
        FileChannel file = FileChannel.open(path, CREATE, READ, WRITE);
        try {
            if (!tryLock(file)) {
                throw CliException.usageError("Another job is using the journal " + path);
            }
            CommissionJournal journal = new CommissionJournal(path, file);
            long end = journal.replay(Channels.newInputStream(file));
            file.truncate(end).position(end);
            ByteBuffer last = ByteBuffer.allocate(1);
            if (end > 0 && file.read(last, end - 1) == 1 && last.get(0) != '\n') {
                file.write(UTF_8.encode("\n"));
            }
            file.force(true);
            syncDirectoryOf(path);
            return journal;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Returns a journal without entries and without a file. */
    static CommissionJournal empty() {
        return new CommissionJournal(Path.of(""), null);
    }

    /** Reads the journal, if it exists, without changing it. */
    static CommissionJournal readOnly(Path path) throws IOException {
        CommissionJournal journal = new CommissionJournal(path, null);
        if (Files.exists(path)) {
            try (InputStream in = Files.newInputStream(path)) {
                journal.replay(in);
            }
        }
        return journal;
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    /**
     * Syncs the file's directory, so that a newly created file survives a power cut. Windows cannot open a directory,
     * and does not need this step.
     */
    private static void syncDirectoryOf(Path path) throws IOException {
        if (File.separatorChar == '/') {
            try (FileChannel directory = FileChannel.open(path.toAbsolutePath().resolveSibling("."))) {
                directory.force(true);
            }
        }
    }

    /**
     * Loads the journal's entries, and returns their length in bytes. If a power cut has left the last line incomplete,
     * that line is ignored. This is safe, because the job changes a tag only after the line that announces the change
     * is completely on disk.
     */
    private long replay(InputStream source) throws IOException {
        InputStream in = new BufferedInputStream(source);
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        long end = 0;
        for (long number = 1; ; number++) {
            line.reset();
            int next = in.read();
            for (; next >= 0 && next != '\n' && line.size() < MAX_LINE_BYTES; next = in.read()) {
                line.write(next);
            }
            String text = TextUtils.withoutByteOrderMark(line.toString(UTF_8));
            try {
                if (next >= 0 && next != '\n') {
                    throw new IllegalArgumentException("it is too long");
                }
                if (!text.isBlank()) {
                    apply(JournalEntry.fromJson(text));
                }
            } catch (IllegalArgumentException e) {
                if (next < 0 && isIncomplete(text)) {
                    return end;
                }
                throw CliException.usageError(
                        "Cannot use the journal " + path + ": line " + number + " is damaged (" + e.getMessage()
                                + "). Nothing was written. Restore the file, in UTF-8",
                        e);
            }
            if (Math.max(done.size(), doneTids.size()) + unfinished.size() > MAX_ROWS) {
                throw CliException.usageError(
                        "The journal " + path + " has more than " + MAX_ROWS + " rows. Start a new journal");
            }
            end += line.size() + (next < 0 ? 0 : 1);
            if (next < 0) {
                return end;
            }
        }
    }

    /**
     * Returns whether the journal's last line is an entry that was only partly written. A power cut can leave zero
     * bytes (0x00) at the end of a file, so the check ignores such bytes.
     */
    private static boolean isIncomplete(String lastLine) {
        String text = lastLine.replace("\0", "");
        String start = "{\"row\":";
        return (start.startsWith(text) || text.startsWith(start))
                && !(lastLine.endsWith("\"}") || lastLine.contains("\r"));
    }

    private void apply(JournalEntry entry) {
        TagId tagId = entry.tagId();
        if (entry.status() == Status.DONE) {
            done.add(tagId);
            Optional.ofNullable(entry.tid()).filter(Tid::isUnique).ifPresent(doneTids::add);
        }
        if (done.contains(tagId) || (entry.status() == Status.RELEASED && !written.contains(tagId))) {
            unfinished.remove(tagId);
            written.remove(tagId);
            return;
        }
        unfinished.put(tagId, entry);
        if (entry.status().isAfterWrite()) {
            written.add(tagId);
        }
    }

    /** Appends the entry, syncs the file to disk, and returns the JSON line that was written. */
    String append(JournalEntry entry) {
        String line = entry.toJson(Instant.now());
        try {
            ByteBuffer bytes = UTF_8.encode(line + "\n");
            while (bytes.hasRemaining()) {
                requireNonNull(file).write(bytes);
            }
            requireNonNull(file).force(true);
            if (!Files.exists(path)) {
                throw new IOException("it has been removed");
            }
        } catch (IOException e) {
            throw CliException.failed(
                    "Cannot write the journal " + path + ", so the job has stopped: " + ErrorMessages.explain(e));
        }
        apply(entry);
        return line;
    }

    /**
     * Refuses a job whose rows would take the journal past {@link #MAX_ROWS}. Such a journal could not be loaded again
     * to continue the job.
     */
    void requireRoomFor(Collection<TagId> rows) {
        if (done.size()
                        + unfinished.size()
                        + rows.stream().filter(this::isUnused).count()
                > MAX_ROWS) {
            throw CliException.usageError("This job would take the journal " + path + " past " + MAX_ROWS
                    + " rows. Nothing was written. Use a new journal for the rows that have not begun");
        }
    }

    /** Returns the latest journal entry of each EPC that the job has started to write but has not finished. */
    Map<TagId, JournalEntry> unfinished() {
        return Collections.unmodifiableMap(unfinished);
    }

    Set<TagId> done() {
        return Collections.unmodifiableSet(done);
    }

    /** Returns true if, according to the journal, no tag has this EPC and no write of this EPC is unfinished. */
    boolean isUnused(TagId tagId) {
        return !done.contains(tagId) && !unfinished.containsKey(tagId);
    }

    /** Returns whether a tag is known to have this EPC. */
    boolean isOnTag(TagId tagId) {
        return done.contains(tagId) || written.contains(tagId);
    }

    boolean isDone(Tid tid) {
        return doneTids.contains(tid);
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}

package io.github.camelrfid.internal.protocol.llrp.operation;

import static io.github.camelrfid.internal.reader.gen2.Gen2Encoding.PC_WORD;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.error.VerificationFailedException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.command.RfidExceptions;
import io.github.camelrfid.internal.reader.field.BigEndian;
import io.github.camelrfid.internal.reader.gen2.Gen2Encoding;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations;
import io.github.camelrfid.internal.reader.gen2.Gen2TagAccess;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.reader.gen2.TagSearch;
import io.github.camelrfid.internal.reader.gen2.TagTarget;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sends commands to one tag. Each command is a separate AccessSpec, which selects the tag by its EPC, EPC length and
 * TID.
 */
final class LlrpTagAccess implements Gen2TagAccess {
    /**
     * The most words for one read or write command. Impinj's readers can write at most 32 words at a time, and read at
     * most 60.
     */
    private static final int MAX_WORDS = 32;

    private static final int EPC_WORD = 2;

    private final LlrpDriver driver;
    private final CommandChannel channel;
    private final TagRead found;
    private final List<TagRead> searchReads;
    private @Nullable String tid;

    LlrpTagAccess(LlrpDriver driver, CommandChannel channel, TagRead found, List<TagRead> searchReads) {
        this.driver = driver;
        this.channel = channel;
        this.found = found;
        this.searchReads = List.copyOf(searchReads);
        this.tid = found.tid();
    }

    static byte[] noPassword() {
        return new byte[4];
    }

    /**
     * Returns how long the reader may search for the tag. If it has not found the tag by then, the tag command is
     * cancelled.
     */
    static Duration waitTime(LlrpDriver driver, CommandChannel channel) {
        return Collections.max(List.of(channel.timeout(), driver.inventoryTime()));
    }

    @Override
    public TagId id() {
        return found.tagId();
    }

    @Override
    public List<TagRead> searchReads() {
        return searchReads;
    }

    /**
     * Lists the tags in the field, so that the caller can verify a kill or an EPC change. After a successful change,
     * the target tag's old EPC should be missing from the list. But other tags may have the same EPC. If the target tag
     * is not among the tags with that EPC, this method therefore leaves them all out.
     */
    @Override
    public InventoryResult inventory() {
        InventoryResult round = driver.findTags(channel);
        List<TagRead> sameEpc =
                round.tags().stream().filter(read -> read.tagId().equals(id())).toList();
        if (sameEpc.isEmpty() || isAmong(sameEpc)) {
            return round;
        }
        return new InventoryResult(
                round.tags().stream().filter(read -> !read.tagId().equals(id())).toList(), round.complete());
    }

    private boolean isAmong(List<TagRead> sameEpc) {
        String known = tid;
        if (known == null) {
            return true;
        }
        List<String> tids = sameEpc.stream()
                .map(read -> Objects.requireNonNullElse(read.tid(), ""))
                .toList();
        if (tids.stream().allMatch(other -> other.length() >= known.length())) {
            return tids.stream().anyMatch(other -> other.startsWith(known));
        }
        return pcRead(noPassword())
                .run(driver, channel, tagSpec(), driver.inventoryTime())
                .isPresent();
    }

    @Override
    public int maxWordsPerCommand() {
        return MAX_WORDS;
    }

    @Override
    public byte[] read(byte[] password, MemoryBank bank, long offset, int words) {
        TagCommand command = TagCommand.read(password, bank, offset, words);
        byte[] data = requireSuccess(command, runRead(command), password).data();
        if (data.length != 2 * words) {
            throw channel.failure("it returned " + data.length / 2 + " words for a read of " + words);
        }
        return data;
    }

    @Override
    public void write(byte[] password, MemoryBank bank, long offset, byte[] data) {
        write(password, bank, offset, data, id());
        String known = tid;
        if (bank == MemoryBank.TID && known != null) {
            // A few chips have a writable TID. Later commands select the tag by its TID, so update the remembered TID.
            byte[] changed = Hex.parse(known);
            for (long at = 2 * offset; at < Math.min(changed.length, 2 * offset + data.length); at++) {
                changed[(int) at] = data[(int) (at - 2 * offset)];
            }
            tid = Hex.format(changed);
        }
    }

    private void write(byte[] password, MemoryBank bank, long offset, byte[] data, TagId epcAfterwards) {
        TagCommand command = TagCommand.write(password, bank, offset, data);
        int written =
                requireSuccess(command, run(command, epcAfterwards), password).wordsWritten();
        if (written != data.length / 2) {
            throw new VerificationFailedException("The " + channel.session() + " acknowledged a write for the tag "
                    + target() + ", but reports " + written + " of " + data.length / 2 + " words as written");
        }
    }

    /**
     * Writes the EPC. If its length changes, the same command also writes the PC word, which holds the length. Two
     * separate commands would not work: both would select the tag by its old EPC, which no longer matches after the
     * first.
     */
    @Override
    public void writeEpc(byte[] password, TagId epc) {
        if (epc.length() == id().length()) {
            write(password, MemoryBank.EPC, EPC_WORD, epc.bytes(), epc);
            return;
        }
        // Read the PC word from the tag's memory, because an inventory report is not a reliable source for it. A report
        // may lack the PC word. Also, a tag with extended PC (XPC) words reports a PC word that differs from the stored
        // one.
        int storedPc = BigEndian.word(read(password, MemoryBank.EPC, PC_WORD, 1), 0);
        writePcAndEpc(password, Gen2Encoding.pcWithLength(storedPc, epc.length()), epc);
    }

    @Override
    public void writePcAndEpc(byte[] password, int pc, TagId epc) {
        write(password, MemoryBank.EPC, PC_WORD, Gen2Encoding.pcAndEpc(pc, epc), epc);
    }

    /**
     * Kills the tag. A tag does not answer a kill with a wrong password, so a missing answer is ambiguous. This method
     * then tries to read the tag. If the tag answers, the kill was refused. Otherwise the tag may or may not have been
     * killed.
     */
    @Override
    public void kill(byte[] password) {
        TagCommand command = TagCommand.kill(password);
        TagCommand.Answer answer = run(command, id());
        if (!answer.mayBeSilence()) {
            requireSuccess(command, answer, noPassword());
        } else if (answersRead(noPassword())) {
            throw refused(command, answer, "the tag ignored the command, as it does after a wrong kill password");
        } else {
            throw RfidExceptions.withDetail(
                    TagSearch.noResponse(channel.session(), id(), answer.code()), "The tag may have been killed");
        }
    }

    void lock(byte[] password, List<Gen2LockOperations.Area> areas, Gen2LockOperations.Action action) {
        TagCommand command = TagCommand.lock(password, areas, action);
        requireSuccess(command, run(command, id()), password);
    }

    private TagCommand.Answer runRead(TagCommand command) {
        for (int attempt = 1; ; attempt++) {
            TagCommand.Answer answer = run(command, id());
            if (answer.failure() != TagCommand.Failure.NO_ANSWER || attempt == TagSearch.ROUNDS) {
                return answer;
            }
        }
    }

    /**
     * Runs the command once, and throws if a different tag answered. After a write to the EPC, a reader may report
     * either the old EPC or the new one ({@code epcAfterwards}), so both are accepted.
     */
    private TagCommand.Answer run(TagCommand command, TagId epcAfterwards) {
        TagCommand.Answer answer = command.run(driver, channel, tagSpec(), waitTime(driver, channel))
                .orElseThrow(() -> new TagNotFoundException(
                        "The tag " + target() + " has left the field of the " + channel.session()));
        TagId answering = answer.tag().tagId();
        if (!answering.equals(id()) && !answering.equals(epcAfterwards)) {
            String message = "The " + channel.session() + " ran a command for the tag " + target() + " on the tag "
                    + TagSearch.describe(answering);
            throw command.isChange()
                    ? new VerificationFailedException(message + ", which may have been changed")
                    : new TagNotFoundException(message);
        }
        return answer;
    }

    /**
     * Returns the command's result, or throws if the command failed.
     *
     * <p>A tag stays silent if the access password is wrong. So if the tag did not answer, this method tries two reads:
     * one with the password and one without. If only the read without the password succeeds, the error says that the
     * password is wrong.
     */
    private AccessResult requireSuccess(TagCommand command, TagCommand.Answer answer, byte[] password) {
        TagCommand.Failure failure = answer.failure();
        if (failure == null) {
            return answer.result();
        }
        if (answer.mayBeSilence()
                && !Arrays.equals(password, noPassword())
                && !answersRead(password)
                && answersRead(noPassword())) {
            throw refused(command, answer, TagCommand.Failure.WRONG_PASSWORD.meaning());
        }
        throw failure == TagCommand.Failure.NO_ANSWER
                ? TagSearch.noResponse(channel.session(), id(), answer.code())
                : refused(command, answer, failure.meaning());
    }

    private boolean answersRead(byte[] password) {
        try {
            return runRead(pcRead(password)).failure() == null;
        } catch (TagNotFoundException e) {
            return false;
        }
    }

    private static TagCommand pcRead(byte[] password) {
        return TagCommand.read(password, MemoryBank.EPC, PC_WORD, 1);
    }

    private RefusedException refused(TagCommand command, TagCommand.Answer answer, String meaning) {
        return RfidExceptions.refused(
                channel.session(), command.action() + " the tag " + target(), answer.code(), meaning);
    }

    private TagTarget target() {
        return new TagTarget(id(), tid);
    }

    private LlrpWriter tagSpec() {
        return TagMatchPatternBuilder.matching(target());
    }
}
